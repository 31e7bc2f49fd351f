models:
  - name: survival_life_table
    description: "The follow-up life table. One row per analysis, stratum and interval."
    columns:
      - {name: analysis, data_type: varchar, description: "{{ doc('survival_analysis') }}"}
      - {name: stratum, data_type: varchar, description: "{{ doc('survival_stratum') }}"}
      - {name: start_years, data_type: double, description: Where the interval starts. It includes this moment.}
      - {name: end_years, data_type: double, description: Where the interval ends. It excludes this moment.}
      - {name: at_risk, data_type: bigint, description: Cases under observation at the start.}
      - {name: entered, data_type: bigint, description: Cases that enter late during the interval.}
      - {name: deaths, data_type: bigint, description: Deaths from any cause.}
      - {name: cancer_deaths, data_type: bigint, description: Deaths from the cancer. Null if no cause is known at all.}
      - {name: unknown_cause_deaths, data_type: bigint, description: Deaths of unknown cause.}
      - {name: lost, data_type: bigint, description: Cases censored before the closing date.}
      - {name: withdrawn, data_type: bigint, description: Cases censored at the closing date or the period's end.}
      - name: effective_at_risk
        data_type: double
        description: "At risk, plus half of the entrants, less half of the lost and withdrawn."
      - {name: person_years, data_type: double, description: "{{ doc('survival_person_years') }}"}
      - {name: expected_deaths, data_type: double, description: "{{ doc('survival_expected_deaths') }}"}
      - {name: conditional_death, data_type: double, description: Deaths over the effective number at risk.}
      - {name: conditional_survival, data_type: double, description: One less the conditional probability of death.}
      - name: conditional_expected_survival
        data_type: double
        description: Expected survival through the interval (Ederer II).
      - name: conditional_relative_survival
        data_type: double
        description: Conditional survival over its expected value.
      - {name: excess_rate, data_type: double, description: "{{ doc('survival_excess_rate') }}"}
      - {name: excess_rate_lower, data_type: double, description: "{{ doc('survival_excess_rate_lower') }}"}
      - {name: excess_rate_upper, data_type: double, description: "{{ doc('survival_excess_rate_upper') }}"}
      - name: expected_ederer1
        data_type: double
        description: "Expected survival from diagnosis to the interval's end, by Ederer I. Null under late entry."
      - name: expected_ederer2
        data_type: double
        description: "Expected survival from diagnosis to the interval's end, by Ederer II."
      - name: expected_hakulinen
        data_type: double
        description: "Expected survival from diagnosis to the interval's end, by Hakulinen. Null under late entry."
