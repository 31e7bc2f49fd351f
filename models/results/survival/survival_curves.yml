models:
  - name: survival_curves
    description: "The Kaplan-Meier steps. One row per analysis, stratum, method and day of death or censoring."
    columns:
      - {name: analysis, data_type: varchar, description: "{{ doc('survival_analysis') }}"}
      - {name: stratum, data_type: varchar, description: "{{ doc('survival_stratum') }}"}
      - {name: method, data_type: varchar, description: "{{ doc('survival_method') }}"}
      - {name: day, data_type: double, description: Days since diagnosis. Death on the day of diagnosis is at 0.5.}
      - {name: years, data_type: double, description: The same in years.}
      - {name: at_risk, data_type: bigint, description: Cases at risk on this day.}
      - {name: deaths, data_type: bigint, description: Deaths that the method counts.}
      - {name: censored, data_type: bigint, description: All other exits.}
      - {name: estimate, data_type: double, description: "{{ doc('survival_estimate') }}"}
      - {name: standard_error, data_type: double, description: "{{ doc('survival_standard_error') }}"}
      - {name: lower, data_type: double, description: "{{ doc('survival_lower') }}"}
      - {name: upper, data_type: double, description: "{{ doc('survival_upper') }}"}
