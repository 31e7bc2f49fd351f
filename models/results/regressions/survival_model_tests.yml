models:
  - name: survival_model_tests
    description: "Tests of the covariates, and of proportional hazards. One row per regression, stratum, term and test."
    columns:
      - {name: regression, data_type: varchar, description: "{{ doc('survival_regression') }}"}
      - {name: analysis, data_type: varchar, description: "{{ doc('survival_analysis') }}"}
      - {name: stratum, data_type: varchar, description: "{{ doc('survival_stratum') }}"}
      - name: term
        data_type: varchar
        description: "The term tested, with the interactions that contain it; or `all`."
      - {name: test, data_type: varchar, description: "`likelihood_ratio`, `wald`, `score` or `proportional_hazards`."}
      - {name: statistic, data_type: double, description: "The chi-square."}
      - {name: degrees_of_freedom, data_type: integer, description: "The number of parameters tested."}
      - {name: p_value, data_type: double, description: "The chi-square's upper tail."}
