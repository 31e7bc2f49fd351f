{{ config(materialized="view") }}
{% set max_strata, max_intervals = 200000, 20000000 %}

-- One row per fault in the analyses that only the data can show, for the gate.
with
    sizes as (
        select analysis, count(*) as strata, sum(len(options.breaks_months) - 1) as intervals
        from {{ ref("int_survival__strata") }}
        group by all
    ),

    site_groups as (
        select site_group
        from {{ ref("survival_site_groups") }}
        union all
        select standard_site
        from {{ ref("int_survival__cells") }}
        union all
        select site_group
        from {{ ref("survival_standard_sites") }}
    )

select
    50 as priority,
    true as is_refusal,
    format(
        'survival_analyses: there are {:,} strata with {:,} intervals, most of them in "{}". '
        || 'The limits are {:,} and {:,}. Group by columns with fewer levels, or use wider intervals.',
        sum(strata)::bigint,
        sum(intervals)::bigint,
        arg_max(analysis, intervals),
        {{ max_strata }},
        {{ max_intervals }}
    ) as message
from sizes
having sum(strata) > {{ max_strata }} or sum(intervals) > {{ max_intervals }}
union all
select distinct
    50,
    true,
    format(
        'survival_standards.{}: there is no site group "{}". Use a site_group of the cases or of the seed survival_site_groups.',
        standard,
        site_group
    )
from {{ ref("int_survival__standards") }}
anti join site_groups using (site_group)
where site_group is not null and standard in (select standard from {{ ref("int_survival__cohorts") }})
