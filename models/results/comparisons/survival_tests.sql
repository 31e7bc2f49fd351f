-- One row per comparison, stratum and test.
with
    -- The tests of net survival need the interval sums of each group and layer.
    parts as (
        select
            stratum_id,
            parent_stratum_id,
            subdivision,
            subdivision_levels[1] as level,
            dense_rank() over (order by subdivision_levels[2:]) as layer
        from {{ ref("int_survival__strata") }}
        where options.has_life_table and not list_contains(subdivision_levels, 'missing') and subdivision is not null
    ),

    all_ages as (
        {{ cancer_survival.stratum_rows(
            "survival_interval_rows",
            ["boundary_sums", "partial_sums"],
            where="stratum_id in (select stratum_id from parts)",
            labelled=false,
        ) }}
    ),

    intervals as (
        select
            parent_stratum_id as stratum_id,
            subdivision,
            list(struct_insert(sums, level := level, layer := layer)) as intervals
        from parts
        inner join all_ages as sums using (stratum_id)
        group by all
    )

select
    comparison,
    analysis,
    stratum,
    unnest(survival_test_rows(request, days, intervals), max_depth := 2),
    cases,
    cases_missing
from {{ ref("int_survival__comparisons") }}
left join intervals using (stratum_id, subdivision)
