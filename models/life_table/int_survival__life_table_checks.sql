-- One row per refusal: some included records have no population, or are younger than its first age.
{{ config(materialized="view") }}

with
    populations as (select * from {{ ref("int_survival__populations") }}),

    groups as (
        select sex, {{ cancer_survival.population_keys("records") }} as keys, min(age) as youngest, count(*) as records
        from {{ ref("audit_survival__records") }} as records
        where exclusion_reason = 'included' and {{ cancer_survival.life_table_settings() | length > 0 }}
        group by all
    ),

    matched as (
        select *, {{ cancer_survival.population_label("keys", first="'sex=' || sex") }} as label
        from groups
        left join populations using (sex, keys)
    )

select
    2 as priority,
    true as is_refusal,
    format(
        'survival_inputs.life_table: it has no rows for the sex or keys of {:,} included records: {}. '
        || 'Add the rows, or make the two inputs agree with `codes`.',
        sum(records)::bigint,
        array_to_string(list(label order by records desc, label)[:5], '; ')
    ) as message
from matched
where population_id is null
having count(*) > 0

union all

select
    2,
    true,
    format(
        'survival_inputs.life_table: it starts at age {}, and an included record is aged {}. Add the younger ages.',
        max(first_age),
        min(youngest)
    )
from matched
where youngest < first_age
having count(*) > 0
