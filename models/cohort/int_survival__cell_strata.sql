-- One row per cell and stratum that it belongs to, with its age group there: band 0 is outside the standard.
-- A cohort without cases has one row, with no cell.
with
    standards as (select * from {{ ref("int_survival__standards") }}),

    weight_sets as (select distinct standard, site_group, weight_set from standards),

    matched as (
        select
            cohorts.cohort_id,
            coalesce(list_select(cells.levels, cohorts.level_positions), []) as levels,
            cells.cell_id,
            coalesce(cells.cases, 0) as cases,
            coalesce(cells.new_cases, 0) as new_cases,
            cells.age_class,
            cohorts.standard,
            coalesce(for_site.weight_set, for_others.weight_set) as weight_set
        from {{ ref("int_survival__cohorts") }} as cohorts
        left join
            {{ ref("int_survival__cells") }} as cells
            on cohorts.pass_id = cells.pass_id
            and (cells.selections >> cohorts.selection_bit) & 1 = 1
        left join
            weight_sets as for_site
            on cohorts.standard = for_site.standard
            and cells.standard_site = for_site.site_group
        left join weight_sets as for_others on cohorts.standard = for_others.standard and for_others.site_group is null
    ),

    numbered as (
        select
            dense_rank() over (order by cohort_id, levels)::integer as stratum_id,
            *,
            count(distinct coalesce(weight_set, '')) over (partition by cohort_id, levels) = 1 as has_one_standard
        from matched
    )

select
    stratum_id,
    cohort_id,
    levels,
    cell_id,
    cases,
    new_cases,
    if(has_one_standard, numbered.weight_set, null) as weight_set,
    coalesce(bands.band_id, 0) as band_id
from numbered
left join
    (select distinct weight_set, band_id, age_from, age_to from standards) as bands
    on numbered.weight_set = bands.weight_set
    and has_one_standard
    and age_class between bands.age_from and coalesce(bands.age_to, age_class)
