{# Faults in the analyses that only the data can show. #}
{% macro strata_checks() %}
    {% set max_strata, max_intervals = 200000, 20000000 %}
    with
        sizes as (
            select analysis, count(*) as strata, sum(len(options.breaks_months) - 1) as intervals
            from {{ ref("int_survival__strata") }}
            group by all
        ),

        site_groups as (
            select site_group
            from {{ cancer_survival.user_ref("survival_site_groups") }}
            union all
            select standard_site
            from {{ ref("int_survival__cells") }}
            union all
            select site_group
            from {{ cancer_survival.user_ref("survival_standard_sites") }}
        )

    select
        'too_many_strata' as kind,
        null::varchar as input,
        null::varchar as field,
        to_json(
            struct_pack(
                strata := sum(strata)::bigint,
                intervals := sum(intervals)::bigint,
                analysis := arg_max(analysis, intervals),
                max_strata := {{ max_strata }},
                max_intervals := {{ max_intervals }}
            )
        ) as facts
    from sizes
    having sum(strata) > {{ max_strata }} or sum(intervals) > {{ max_intervals }}
    union all
    select distinct 'unknown_site_group', null, null, to_json(struct_pack(standard, site_group))
    from {{ ref("int_survival__standards") }}
    anti join site_groups using (site_group)
    where site_group is not null and standard in (select standard from {{ ref("int_survival__cohorts") }})
{% endmacro %}
