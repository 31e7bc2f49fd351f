models:
  - name: survival_model_baselines
    description: "The baseline of each model that uses the life table, for a case with the reference values. One row per regression, stratum, quantity and interval."
    columns:
      - {name: regression, data_type: varchar, description: "{{ doc('survival_regression') }}"}
      - {name: analysis, data_type: varchar, description: "{{ doc('survival_analysis') }}"}
      - {name: stratum, data_type: varchar, description: "{{ doc('survival_stratum') }}"}
      - name: quantity
        data_type: varchar
        description: "`excess_rate`, `relative_mortality`, or Pocock's `initial_excess_rate` and `decay_rate`."
      - {name: start_years, data_type: double, description: "The interval's start, in years since diagnosis."}
      - {name: end_years, data_type: double, description: "The interval's end."}
      - name: estimate
        data_type: double
        description: "A rate for each year, or a ratio to the population's rate. At zero it has no standard error."
      - {name: standard_error, data_type: double, description: "{{ doc('survival_standard_error') }}"}
      - {name: lower, data_type: double, description: "{{ doc('survival_lower') }}"}
      - {name: upper, data_type: double, description: "{{ doc('survival_upper') }}"}
