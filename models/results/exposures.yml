exposures:
  - name: survival_published_copy
    label: Published survival statistics
    type: application
    description: >
      What `cancer-survival refresh` writes for readers: a DuckDB file, Parquet files and a report, and optionally
      an Excel workbook and PostgreSQL tables. They hold aggregates only, with small cells suppressed.
    owner: {name: The cancer registry}
    depends_on:
      - ref('survival_exclusions')
      - ref('survival_population_life_table')
      - ref('survival_strata')
      - ref('survival_life_table')
      - ref('survival_estimates')
      - ref('survival_conditional')
      - ref('survival_quantiles')
      - ref('survival_omissions')
      - ref('survival_crude_probabilities')
      - ref('survival_years_lost')
      - ref('survival_observed_expected')
      - ref('survival_cure')
      - ref('survival_warnings')
