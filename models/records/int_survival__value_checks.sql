-- One row per finding about dates and faulty records. A finding of lower priority number is shown first.
{{ config(materialized="view") }}
{% set limit = cancer_survival.settings().get("max_error_share", 1) %}

with
    faults as (
        select faulty_column, exclusion_reason, count(*) as records, sum(count(*)) over () as all_records
        from {{ ref("audit_survival__records") }}
        group by faulty_column, exclusion_reason
    )

select
    1 as priority,
    true as is_refusal,
    format('survival_inputs.{}: column "{}_date": {}', input, event, problem) as message
from {{ ref("int_survival__dates") }}
where problem is not null

union all

select
    9,
    sum(records) / max(all_records) > {{ limit }},
    format(
        '{:,} of {:,} records ({:.1f}%) are left out for errors, and survival_max_error_share allows {:g}%: {}. '
        || 'Look them up in audit_survival__records, and correct the data or the input''s columns, codes or date_format.',
        sum(records)::bigint,
        max(all_records)::bigint,
        100 * sum(records) / max(all_records),
        100 * {{ limit }}::double,
        string_agg(
            format('{:,} {} in {}', records, exclusion_reason, faulty_column), ', ' order by records desc, faulty_column
        )
    )
from faults
where faulty_column is not null
having count(*) > 0

union all

select 1, true, 'survival_inputs.incidence: it has a header and no records. Export it again.'
from faults
having count(*) = 0
