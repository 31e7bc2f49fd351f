models:
  - name: survival_differences
    description: >-
      Differences in survival at a fixed time. One row per comparison without adjust_for, stratum, method,
      standardisation, time and group other than the reference.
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
      - name: method
        data_type: varchar
        description: '{{ doc("survival_method") }}'
      - name: standardisation
        data_type: varchar
        description: '{{ doc("survival_standardisation") }}'
      - name: years
        data_type: double
        description: '{{ doc("survival_years") }}'
      - name: level
        data_type: varchar
        description: '{{ doc("survival_comparison_level") }}'
      - name: reference
        data_type: varchar
        description: '{{ doc("survival_comparison_reference") }}'
      - name: estimate
        data_type: double
        description: '{{ doc("survival_estimate") }}'
      - name: reference_estimate
        data_type: double
        description: The reference's survival.
      - name: difference
        data_type: double
        description: The estimate less the reference's.
      - name: standard_error
        data_type: double
        description: Of the difference.
      - name: lower
        data_type: double
        description: '{{ doc("survival_lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("survival_upper") }}'
      - name: z
        data_type: double
        description: The difference over its standard error.
      - name: p_value
        data_type: double
        description: Two-sided.
      - name: reliability_note
        data_type: varchar
        description: '{{ doc("survival_reliability_note") }}'
      - name: reference_reliability_note
        data_type: varchar
        description: The same, for the reference's estimate.
