-- One row per cell: the smallest group of cases that a pass sums over.
{% set level_columns = cancer_survival.level_columns() | join(", ") %}

with
    cells as (
        select
            pass_id,
            level_count,
            {{ level_columns }},
            selections,
            age_class,
            standard_site,
            count(*) as cases,
            count(*) filter (where entry_day = 0) as new_cases,
            count(*) filter (where has_year_only_date) as year_only_cases,
            count(known_cause) > 0 as has_causes
        from {{ ref("int_survival__members") }}
        group by all
    )

select
    row_number() over (order by pass_id, {{ level_columns }}, selections, age_class, standard_site)::integer as cell_id,
    [{{ level_columns }}][:level_count] as levels,
    *
from cells
