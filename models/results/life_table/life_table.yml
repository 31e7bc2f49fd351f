models:
  - name: survival_population_life_table
    description: >-
      The general population's life table as it was used: one row per population, sex, period and single year of age.
      Empty without a life table.
    columns:
      - {name: population, data_type: varchar, description: "`all`, or the extra keys, as in `region=north`."}
      - {name: sex, data_type: varchar, description: "`male` or `female`."}
      - {name: first_year, data_type: integer, description: The first year of the period. Null if the table has no years.}
      - {name: last_year, data_type: integer, description: The last year of the period. Null if the table has no years.}
      - {name: age, data_type: integer, description: Completed years. The last age carries on.}
      - {name: rate, data_type: double, description: Deaths per person-year.}
      - {name: death_probability, data_type: double, description: Of dying within a year of reaching this age.}
      - {name: survivors, data_type: double, description: "Those who reach this age, of 100,000 at the first age."}
      - name: life_expectancy
        data_type: double
        description: Years still to live on reaching this age. Null if the last age's rate is zero.
