-- The gate. One row, with all that the checks found. A refusal stops the run here, before any result is replaced.
{{ config(post_hook="{{ cancer_survival.enforce_checks() }}") }}

with
    -- A finding of a lower priority number tends to cause the others, and is shown first.
    findings(priority, is_refusal, message) as (
        ({{ cancer_survival.date_findings() }})
        union all
        ({{ cancer_survival.code_findings() }})
        union all
        ({{ cancer_survival.site_findings() }})
        union all
        ({{ cancer_survival.linkage_findings() }})
        union all
        ({{ cancer_survival.follow_up_findings() }})
        union all
        ({{ cancer_survival.record_findings() }})
        union all
        ({{ cancer_survival.reading_findings() }})
        union all
        (select * from {{ ref("int_survival__life_table_checks") }})
        union all
        (select * from {{ ref("int_survival__strata_checks") }})
    )

select
    coalesce(list(message order by priority, message) filter (where is_refusal), []) as refusals,
    coalesce(list(message order by priority, message) filter (where not is_refusal), []) as warnings
from findings
