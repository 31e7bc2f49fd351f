name: cancer_survival
version: 0.1.0
config-version: 2
require-dbt-version: [">=1.11.0", "<1.12.0"]
profile: cancer_survival

test-paths: [tests/data]

flags:
  send_anonymous_usage_stats: false
  log_level_file: info # with debug, logs/dbt.log also holds every query, and a run is slower
  indirect_selection: cautious # a data test spans many tables, so it runs only when all of them are selected

models:
  cancer_survival:
    +materialized: survival_table # see macros/materializations, for `meta` too
    staging:
      stg_survival__incidence: &identified
        +meta: {has_identifiers: true}
      stg_survival__deaths: *identified
    records:
      int_survival__follow_up: *identified
      audit_survival__records: *identified
    comparisons: &comparisons
      +meta: {only_for: comparisons}
    regressions: &regressions
      +meta: {only_for: regressions}
    loss: &loss
      +meta: {only_for: loss_adjusted_by}
    national:
      int_survival__index_parts: &indices
        +meta: {only_for: indices}
      int_survival__series: &series
        +meta: {only_for: series}
      int_survival__prevalent: &prevalence
        +meta: {only_for: prevalence}
    results:
      +contract: {enforced: true}
      +persist_docs: {relation: true, columns: true}
      comparisons: *comparisons
      regressions: *regressions
      national:
        survival_indices: *indices
        survival_trends: *series
        survival_prevalence: *prevalence
      mortality:
        survival_standardised_risks:
          +meta: {only_for: standardised_risks}
      loss:
        survival_loss_adjusted: *loss
        survival_loss_by_factor: *loss
        survival_loss_by_time: *loss

seeds:
  cancer_survival:
    +full_refresh: true # a seed's columns may change with the package's version
