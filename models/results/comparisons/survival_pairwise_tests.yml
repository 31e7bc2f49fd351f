models:
  - name: survival_pairwise_tests
    description: >-
      Tests between two groups. One row per comparison, stratum, cause, test and pair.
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
      - name: cause
        data_type: varchar
        description: '{{ doc("survival_comparison_cause") }}'
      - name: test
        data_type: varchar
        description: "`logrank`, on the two groups alone, or `contrast`, within the risk sets of all the groups."
      - name: level
        data_type: varchar
        description: '{{ doc("survival_comparison_level") }}'
      - name: other_level
        data_type: varchar
        description: The group that it is tested against.
      - name: statistic
        data_type: double
        description: The chi-square, on one degree of freedom. Null if no death occurred while both were at risk.
      - name: p_value
        data_type: double
        description: For this pair alone.
      - name: adjusted_p_value
        data_type: double
        description: By Holm's method, over all the pairs.
