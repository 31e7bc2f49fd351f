-- One row per stratum and age group of its standard, and one (band 0) for the cases outside it.
with
    cell_strata as (select * from {{ ref("int_survival__cell_strata") }}),

    counted as (
        select stratum_id, band_id, sum(cases) as cases, sum(new_cases) as new_cases from cell_strata group by all
    ),

    bands as (
        select distinct stratum_id, cohort_id, levels, weight_set, 0 as band_id, null::double as weight
        from cell_strata
        union all
        select stratum_id, cohort_id, levels, weight_set, band_id, weight
        from (select distinct stratum_id, cohort_id, levels, weight_set from cell_strata)
        inner join
            (select distinct weight_set, band_id, weight from {{ ref("int_survival__standards") }}) using (weight_set)
    )

select
    stratum_id,
    band_id,
    weight_set,
    coalesce(cases, 0)::bigint as cases,
    coalesce(new_cases, 0)::bigint as new_cases,
    case
        weight_set
        -- The groups of a comparison share the ages of the stratum that they split.
        when 'internal'
        then coalesce(sum(new_cases) over (partition by cohort_id, levels[:len(grouping_columns)], band_id), 0)
        when 'pooled'
        then coalesce(sum(new_cases) over (partition by analysis, subdivision, band_id), 0)
        else weight
    end as weight
from bands
inner join {{ ref("int_survival__cohorts") }} using (cohort_id)
left join counted using (stratum_id, band_id)
