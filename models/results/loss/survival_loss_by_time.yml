models:
  - name: survival_loss_by_time
    description: >-
      When cases were lost and died. One row per stratum, level of a factor and year of follow-up.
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
      - name: start_years
        data_type: double
        description: Years since diagnosis, at the start of the span.
      - name: end_years
        data_type: double
        description: Years since diagnosis, at its end.
      - name: at_risk
        data_type: bigint
        description: Cases under observation at the start.
      - name: deaths
        data_type: bigint
        description: Deaths in the span.
      - name: lost
        data_type: bigint
        description: Cases lost in the span.
      - name: withdrawn
        data_type: bigint
        description: Cases who reached the closing date in the span.
      - name: share_dead
        data_type: double
        description: Deaths over those at risk.
      - name: share_lost
        data_type: double
        description: The lost over those at risk.
