models:
  - name: survival_coefficients
    description: "The effects of the covariates. One row per regression, stratum, term and level other than the reference."
    columns:
      - {name: regression, data_type: varchar, description: "{{ doc('survival_regression') }}"}
      - {name: analysis, data_type: varchar, description: "{{ doc('survival_analysis') }}"}
      - {name: stratum, data_type: varchar, description: "{{ doc('survival_stratum') }}"}
      - name: term
        data_type: varchar
        description: "A covariate, or an interaction such as `sex:stage` or `stage:follow_up`."
      - name: level
        data_type: varchar
        description: "The level, `per unit` for a continuous covariate, or such as `male:2` for an interaction."
      - name: reference
        data_type: varchar
        description: "The reference level, or the value at which a continuous covariate is centred."
      - {name: coefficient, data_type: double, description: "The log of the ratio."}
      - {name: standard_error, data_type: double, description: "The coefficient's standard error."}
      - {name: ratio, data_type: double, description: "The ratio of hazards, excess hazards or relative mortality."}
      - {name: lower, data_type: double, description: "The ratio's lower Wald limit, at the analysis's level."}
      - {name: upper, data_type: double, description: "The ratio's upper Wald limit."}
      - name: likelihood_lower
        data_type: double
        description: "The ratio's lower likelihood-based limit; null if the data do not rule out zero."
      - name: likelihood_upper
        data_type: double
        description: "The ratio's upper likelihood-based limit; null if there is none."
      - {name: p_value, data_type: double, description: "Of Wald's test that the ratio is 1."}
