models:
  - name: survival_exclusions
    description: One row per reason for leaving records out, and one for those included. They add up to the incidence rows.
    columns:
      - {name: reason, data_type: varchar, description: "`included`, or the first reason for exclusion that applies."}
      - {name: records, data_type: bigint, description: Rows of the incidence input.}
      - {name: share, data_type: double, description: "Their share of all rows, from 0 to 1."}

  - name: survival_warnings
    description: One row per warning about the inputs, from the run that made these results.
    columns:
      - {name: message, data_type: varchar, description: "What was found, and what to do about it."}
