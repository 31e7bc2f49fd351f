-- One row per pass and limit of a step. Step k runs from boundary k to `next_day`; the last boundary starts none.
-- depends_on: {{ ref("int_survival__settings") }}
{% set columns = {"pass_id": "integer", "observed_from": "date", "boundary_days": "double[]"} %}

with passes as ({{ cancer_survival.rows_as_table(cancer_survival.settings().get("passes", []), columns) }})

select
    pass_id,
    observed_from is not null as has_late_entry,
    step::integer as step,
    boundary_days[step] as day,
    boundary_days[step + 1] as next_day
from passes, unnest(generate_series(1, len(boundary_days))) as steps(step)
