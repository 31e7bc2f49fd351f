# The tables that publishing adds to dbt's. A column that is not listed keeps the description of its source.
marks:
  suppressed: "Whether the row's figures are withheld, and so null, because they would describe too few people."
  suppression_note: "Why the row is suppressed; or `hidden:` and the single columns that are; otherwise null."

survival_summary:
  description: "Ready to chart: each estimate, with its stratum's grouping variables as columns. One row per analysis, stratum, method, standardisation and time."

survival_groups:
  description: "The grouping variables of the strata. One row per analysis, stratum and variable."
  columns:
    position: "The variable's place in the analysis's `by`, from 1."
    variable: "The grouping variable's name."
    level: "Its value in this stratum."

survival_yearly_life_table:
  description: "The life table in whole years, joined where a year has few deaths. One row per analysis, stratum and span of years."

survival_numbers_at_risk:
  description: "The numbers to print beneath a curve. One row per analysis, stratum and whole year since diagnosis, and the horizon."
  columns:
    years: "Years since diagnosis."
    at_risk_rounded: "Cases under observation just after this time, to the nearest multiple of `minimum_count`."

survival_revisions:
  description: "The estimates at whole years and at the horizon that differ from the previous published refresh. One row per analysis, stratum, method, standardisation and time."
  columns:
    refresh_id: "This refresh."
    previous_refresh_id: "The refresh that it is compared with."
    revision: "`moved`, `added` or `removed`."
    previous_estimate: "The estimate in the previous refresh."
    change: "The estimate less the previous one."
    previous_cases: "The stratum's cases in the previous refresh."
    previous_deaths: "The stratum's deaths in the previous refresh."
    cases_change: "The stratum's cases less the previous number."
    deaths_change: "The stratum's deaths less the previous number."
    life_table_changed: "Whether the life table's fingerprint or settings differ."
    settings_changed: "Whether a setting that bears on this analysis differs, the closing date included."
    is_jump: "Whether the change is beyond the limits of `survival_publishing.guard`."

survival_refresh:
  description: "How this copy was made. One row."
  columns:
    refresh_id: "The refresh's number in the warehouse's history."
    format_version: "The version of the published copy's layout."
    package_version: "The version of cancer_survival."
    started_at: "When the refresh started, in UTC."
    closing_date: "The end of follow-up."
    is_demo: "Whether the data are simulated."
    previous_refresh_id: "The refresh that survival_revisions compares with; null if there is none."
    changed_settings: "The settings that differ from that refresh's, separated by commas."
    changed_inputs: "The inputs whose fingerprints differ from that refresh's, separated by commas."
    guard_overridden: "Whether a jump was published with `--accept-changes`."
    settings: "The settings as JSON, with their defaults, and without paths, codes or the text of `where`."

survival_fingerprints:
  description: "What the refresh read. One row per input."
  columns:
    input: "The input's name in `survival_inputs`."
    fingerprint: "A digest of its contents, after the name of the algorithm."

survival_columns:
  description: "The descriptions of the published tables, for clients that do not show comments. One row per column."
  columns:
    table_name: "The table."
    table_description: "What the table holds."
    position: "The column's place in the table, from 1."
    column_name: "The column."
    data_type: "Its type in DuckDB."
    description: "What it holds."
