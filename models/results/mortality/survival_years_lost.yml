models:
  - name: survival_years_lost
    description: "Years of life lost to the cancer. One row per analysis, stratum and method."
    columns:
      - {name: analysis, data_type: varchar, description: "{{ doc('survival_analysis') }}"}
      - {name: stratum, data_type: varchar, description: "{{ doc('survival_stratum') }}"}
      - name: method
        data_type: varchar
        description: "`life_table` (Cronin and Feuer) or `cause_of_death` (Aalen-Johansen)."
      - {name: years, data_type: double, description: The horizon.}
      - {name: years_lost, data_type: double, description: The mean years that a patient loses before the horizon.}
      - {name: standard_error, data_type: double, description: "{{ doc('survival_standard_error') }}"}
      - {name: lower, data_type: double, description: "{{ doc('survival_lower') }}"}
      - {name: upper, data_type: double, description: "{{ doc('survival_upper') }}"}
      - {name: reliability_note, data_type: varchar, description: "{{ doc('survival_reliability_note') }}"}
