models:
  - name: survival_cure
    description: Reeves's test of cure. One row per analysis and stratum.
    columns:
      - {name: analysis, data_type: varchar, description: "{{ doc('survival_analysis') }}"}
      - {name: stratum, data_type: varchar, description: "{{ doc('survival_stratum') }}"}
      - name: cure_years
        data_type: double
        description: "The time from which on there is no significant excess mortality, if there is one."
      - {name: deaths, data_type: bigint, description: Observed deaths from then to the horizon.}
      - {name: expected_deaths, data_type: double, description: "{{ doc('survival_expected_deaths') }}"}
      - {name: excess_rate, data_type: double, description: "{{ doc('survival_excess_rate') }}"}
      - {name: excess_rate_upper, data_type: double, description: "{{ doc('survival_excess_rate_upper') }}"}
      - name: p_value
        data_type: double
        description: The exact one-sided Poisson probability of at least this many deaths.
      - {name: finding, data_type: varchar, description: The result in words.}
