name: cancer_survival
version: 0.1.0
config-version: 2
require-dbt-version: [">=1.11.0", "<1.12.0"]
profile: cancer_survival

test-paths: [tests/data]

flags:
  send_anonymous_usage_stats: false
  indirect_selection: cautious # a data test spans many tables, so it runs only when all of them are selected

models:
  cancer_survival:
    +materialized: table
    results:
      +contract: {enforced: true}
      +persist_docs: {relation: true, columns: true}
