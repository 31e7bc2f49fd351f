-- The gate. One row, with all that the checks found. A refusal stops the run here, before any result is replaced.
-- depends_on: {{ ref("survival_input_values") }}
{{ config(post_hook="{{ cancer_survival.enforce_checks() }}") }}

with
    findings as (
        ({{ cancer_survival.reading_checks() }})
        union all
        ({{ cancer_survival.linkage_checks() }})
        union all
        ({{ cancer_survival.record_checks() }})
        union all
        ({{ cancer_survival.follow_up_checks() }})
        union all
        ({{ cancer_survival.bias_checks() }})
        union all
        ({{ cancer_survival.life_table_checks() }})
        union all
        ({{ cancer_survival.strata_checks() }})
    )

    {{ cancer_survival.judged("findings") }}
