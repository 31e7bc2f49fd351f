models:
  - name: survival_comparison_groups
    description: >-
      Observed and expected deaths, and rate ratios. One row per comparison, stratum, cause and group.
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
      - name: level
        data_type: varchar
        description: '{{ doc("survival_comparison_level") }}'
      - name: reference
        data_type: varchar
        description: '{{ doc("survival_comparison_reference") }}'
      - name: score
        data_type: double
        description: The group's score in the trend test.
      - name: cases
        data_type: bigint
        description: Cases in the group.
      - name: observed
        data_type: bigint
        description: Deaths up to the horizon.
      - name: expected
        data_type: double
        description: Deaths expected if all groups of a layer had the same death rate.
      - name: observed_over_expected
        data_type: double
        description: Observed over expected deaths.
      - name: approximate_ratio
        data_type: double
        description: The group's O/E over the reference's. It understates ratios below 0.5 or above 2.
      - name: ratio
        data_type: double
        description: The Mantel-Haenszel rate ratio against the reference.
      - name: lower
        data_type: double
        description: '{{ doc("survival_lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("survival_upper") }}'
      - name: status
        data_type: varchar
        description: "`ok`, `reference`, or why there is no ratio."
