models:
  - name: survival_loss_by_factor
    description: >-
      Who was lost and who died before the horizon. One row per stratum, level of a factor and outcome.
    columns:
      - name: analysis
        data_type: varchar
        description: '{{ doc("survival_analysis") }}'
      - name: stratum
        data_type: varchar
        description: '{{ doc("survival_stratum") }}'
      - name: factor
        data_type: varchar
        description: '{{ doc("survival_loss_factor") }}'
      - name: level
        data_type: varchar
        description: '{{ doc("survival_loss_level") }}'
      - name: outcome
        data_type: varchar
        description: "`lost` or `dead`."
      - name: cases
        data_type: bigint
        description: Cases at this level.
      - name: events
        data_type: bigint
        description: Cases with the outcome before the horizon.
      - name: share
        data_type: double
        description: Events over cases.
      - name: odds_ratio
        data_type: double
        description: Against the factor's first level, adjusted for the other factors. For death, among cases who were neither lost nor withdrawn.
      - name: lower
        data_type: double
        description: '{{ doc("survival_lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("survival_upper") }}'
      - name: status
        data_type: varchar
        description: "`ok`, `reference`, or why there is no odds ratio."
