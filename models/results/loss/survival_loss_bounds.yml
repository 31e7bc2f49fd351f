models:
  - name: survival_loss_bounds
    description: >-
      How far the lost could move observed survival. One row per interval's end of each stratum that lost a case
      before its horizon and has no late entry.
    columns:
      - name: analysis
        data_type: varchar
        description: '{{ doc("survival_analysis") }}'
      - name: stratum
        data_type: varchar
        description: '{{ doc("survival_stratum") }}'
      - name: years
        data_type: double
        description: '{{ doc("survival_years") }}'
      - name: lost
        data_type: bigint
        description: Cases lost so far.
      - name: actuarial
        data_type: double
        description: Actuarial survival, with the lost censored.
      - name: if_all_lost_died
        data_type: double
        description: The lower bound, if each lost case died on the day of the loss.
      - name: if_no_lost_died
        data_type: double
        description: The upper bound, if each lost case lived to the horizon.
