-- One row per stratum. Those with a `subdivision` split a parent stratum for a comparison, and are not published.
{% set reliability = cancer_survival.settings().get("reliability", {}) %}

with
    standards as (
        select
            stratum_id,
            any_value(weight_set) as weight_set,
            sum(cases)::bigint as cases,
            sum(cases) filter (where band_id = 0)::bigint as cases_outside_standard,
            list(weight order by band_id) filter (where band_id > 0) as weights
        from {{ ref("int_survival__bands") }}
        group by all
    ),

    described as (
        select *, levels[:len(grouping_columns)] as own_levels
        from (select distinct stratum_id, cohort_id, levels from {{ ref("int_survival__cell_strata") }})
        inner join {{ ref("int_survival__cohorts") }} using (cohort_id)
        inner join standards using (stratum_id)
    ),

    -- The UDFs take up to 32 strata at a time, with the same options and about as many cases.
    sized as (
        select
            *,
            floor(log2(least(cases + 1, 4096))) as size_class,
            divide(row_number() over (partition by cohort_id, len(weights), size_class order by stratum_id), 32) as turn
        from described
    ),

    strata as (select *, dense_rank() over (order by cohort_id, len(weights), size_class, turn) as stack_id from sized),

    passes as (
        select pass_id, list(day order by step) as boundary_days from {{ ref("int_survival__boundaries") }} group by all
    ),

    inputs as (
        select
            exists (from {{ ref("int_survival__populations") }}) as has_life_table,
            exists (from {{ ref("int_survival__cells") }} where has_causes) as has_causes
    )

select
    strata.stratum_id,
    strata.cohort_id,
    strata.stack_id::varchar as stack_id,  -- DuckDB would group small integers on one core, and call the UDF there
    strata.analysis,
    {{ cancer_survival.stratum_label("strata.grouping_columns", "strata.own_levels", "strata.series_labels") }}
    as stratum,
    strata.grouping_columns,
    strata.own_levels as levels,
    parents.stratum_id as parent_stratum_id,
    strata.subdivision,
    strata.levels[len(strata.grouping_columns) + 1:] as subdivision_levels,
    strata.approach,
    strata.period,
    strata.has_late_entry,
    strata.horizon_days,
    strata.cases,
    strata.weight_set as standard,
    if(strata.standard is null, null, strata.cases_outside_standard) as cases_outside_standard,
    struct_pack(
        strata.breaks_months,
        strata.conditional_on_months,
        strata.methods,
        strata.reported_months,
        strata.standardised_risks,
        passes.boundary_days,
        is_subdivision := strata.subdivision is not null,
        strata.confidence,
        strata.confidence_level,
        strata.variance,
        strata.merge_age_groups_below,
        strata.has_late_entry,
        inputs.has_life_table,
        inputs.has_causes,
        standard_weights := if(strata.standard is null, null, coalesce(strata.weights, [])),
        reliability := struct_pack(
            {% for rule, limit in reliability.items() %}
                {{ rule }} := {{ limit }}::double {{ "," if not loop.last }}
            {% endfor %}
        )
    ) as options
from strata
inner join passes on strata.pass_id = passes.pass_id
cross join inputs
left join strata as parents on strata.parent_cohort_id = parents.cohort_id and strata.own_levels = parents.levels
