models:
  - name: survival_observed_expected
    description: "Observed against expected deaths. One row per analysis, stratum, span and year of follow-up."
    columns:
      - {name: analysis, data_type: varchar, description: "{{ doc('survival_analysis') }}"}
      - {name: stratum, data_type: varchar, description: "{{ doc('survival_stratum') }}"}
      - {name: span, data_type: varchar, description: "`year`, or `onward` to the horizon. Onward from 0 is the total."}
      - {name: start_years, data_type: double, description: Where the span starts.}
      - {name: end_years, data_type: double, description: Where the span ends.}
      - {name: deaths, data_type: bigint, description: Observed deaths.}
      - {name: expected_deaths, data_type: double, description: "{{ doc('survival_expected_deaths') }}"}
      - {name: person_years, data_type: double, description: "{{ doc('survival_person_years') }}"}
      - {name: ratio, data_type: double, description: Observed over expected deaths.}
      - {name: lower, data_type: double, description: "{{ doc('survival_lower') }}"}
      - {name: upper, data_type: double, description: "{{ doc('survival_upper') }}"}
      - {name: excess_rate, data_type: double, description: "{{ doc('survival_excess_rate') }}"}
      - {name: excess_rate_lower, data_type: double, description: "{{ doc('survival_excess_rate_lower') }}"}
      - {name: excess_rate_upper, data_type: double, description: "{{ doc('survival_excess_rate_upper') }}"}
      - name: p_value
        data_type: double
        description: The exact one-sided Poisson probability of at least this many deaths.
