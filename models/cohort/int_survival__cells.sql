-- One row per cell: the smallest group of cases that a pass sums over.
with
    cells as (
        select
            pass_id,
            levels,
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

select row_number() over (order by pass_id, levels, selections, age_class, standard_site)::integer as cell_id, *
from cells
