-- The gate. One row, with all that the checks found. A refusal stops the run here, before any result is replaced.
{{ config(post_hook="{{ cancer_survival.enforce_checks() }}") }}

with findings as (select * from {{ ref("int_survival__value_checks") }})

select
    coalesce(list(message order by priority, message) filter (where is_refusal), []) as refusals,
    coalesce(list(message order by priority, message) filter (where not is_refusal), []) as warnings
from findings
