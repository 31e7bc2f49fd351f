models:
  - name: survival_quantiles
    description: "The median and quartiles of survival time. One row per analysis, stratum, method and quantile."
    columns:
      - {name: analysis, data_type: varchar, description: "{{ doc('survival_analysis') }}"}
      - {name: stratum, data_type: varchar, description: "{{ doc('survival_stratum') }}"}
      - {name: method, data_type: varchar, description: "{{ doc('survival_method') }}"}
      - {name: quantile, data_type: double, description: "The share who have died: 0.25, 0.5 or 0.75."}
      - {name: years, data_type: double, description: When survival first falls to one less the quantile.}
      - {name: lower, data_type: double, description: "{{ doc('survival_lower') }}"}
      - {name: upper, data_type: double, description: "{{ doc('survival_upper') }}"}
      - {name: reliability_note, data_type: varchar, description: "{{ doc('survival_reliability_note') }}"}
