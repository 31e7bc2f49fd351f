models:
  - name: survival_tests
    description: >-
      Tests of equal survival. One row per comparison, stratum and test.
    columns:
      - name: comparison
        data_type: varchar
        description: '{{ doc("survival_comparison") }}'
      - name: analysis
        data_type: varchar
        description: '{{ doc("survival_analysis") }}'
      - name: stratum
        data_type: varchar
        description: '{{ doc("survival_stratum") }}'
      - name: test
        data_type: varchar
        description: "`logrank`, `logrank_approximate`, `gehan_breslow` or `trend`, each also with `cause_specific_` before it; and for net survival `graffeo` or `hakulinen_tenkanen`."
      - name: statistic
        data_type: double
        description: The chi-square.
      - name: degrees_of_freedom
        data_type: integer
        description: Its degrees of freedom.
      - name: p_value
        data_type: double
        description: The chance of so large a statistic if survival is equal.
      - name: status
        data_type: varchar
        description: "`ok`, or why the test is missing or should be read with care."
      - name: cases
        data_type: bigint
        description: Cases compared.
      - name: cases_missing
        data_type: bigint
        description: Cases left out for a missing value in `compare` or `adjust_for`.
