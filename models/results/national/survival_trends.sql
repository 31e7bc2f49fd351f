-- One row per series of three periods or more, method, standardisation and time: each of the analysis's
-- `at_years`, or else the whole years, the headline years and the horizon.
{% set headline_years = cancer_survival.settings().get("publishing", {}).get("headline_years") or [] %}

with
    ends as (
        select analysis, unnest(breaks_months) / 12 as years, breaks_months[-1] / 12 as horizon, reported_months
        from {{ ref("int_survival__cohorts") }}
        where subdivision is null
    ),

    wanted as (
        select distinct analysis, years
        from ends
        semi join {{ ref("int_survival__series") }} using (analysis)
        where
            reported_months is not null
            or years % 1 = 0
            or list_contains([horizon] || {{ headline_years }}::double[], years)
    ),

    periods as materialized(
        select
            *,
            coalesce(index_name, '') as of_index,
            dense_rank() over (order by analysis, index_name nulls first, stratum) as series_id
        from {{ ref("int_survival__series") }}
    ),

    series as (
        select
            series_id,
            analysis,
            index_name,
            stratum,
            {{ cancer_survival.levels_as_json("any_value(variables)", "any_value(levels)") }} as levels,
            min(year("start"))::integer as first_year,
            max(year("end"))::integer as last_year,
            list(period) as all_periods,
            list(period) filter (where point is null) as absent,
            if(bool_or(is_partial), ['the data cover only part of a period: shorten it'], [])
            || if(bool_or(overlaps_last), ['the periods overlap, which the standard error ignores'], []) as own_notes
        from periods
        group by series_id, analysis, index_name, stratum
    ),

    estimates as (
        select coalesce(index_name, '') as of_index, stratum as point, * exclude (index_name, stratum, levels)
        from
            (
                (
                    {{ cancer_survival.estimate_rows(["survival"], "subdivision is null and years in (select years from wanted)") }}
                )
                union all by name
                select *
                from {{ ref("survival_indices") }}
            )
        semi join wanted using (analysis, years)
    ),

    times as materialized(
        select
            series_id,
            method,
            standardisation,
            years,
            row_number() over () as line_id,
            list(struct_pack(period, midpoint, estimate, standard_error)) filter (where estimate is not null) as points,
            list(period) filter (where coalesce(standard_error, 0) = 0) as unweighted,
            list(reliability_note) as notes
        from estimates
        inner join periods using (of_index, analysis, point)
        group by series_id, method, standardisation, years
    ),

    -- In batches, as a list cannot spill to disk.
    batches as (
        select confidence_level, list(struct_pack(line_id, midpoint, estimate, standard_error)) as points
        from
            (
                select analysis, line_id, unnest(points, max_depth := 2)
                from times
                inner join series using (series_id)
                where unweighted is null and len(points) = len(all_periods)
            )
        inner join (select distinct analysis, confidence_level from {{ ref("int_survival__cohorts") }}) using (analysis)
        group by confidence_level, divide(line_id, 10000)
    ),

    lines as (select unnest(survival_trend_rows(points, confidence_level), max_depth := 2) from batches)

select
    analysis,
    index_name,
    stratum,
    method,
    standardisation,
    years,
    lines.* exclude (line_id),
    first_year,
    last_year,
    case
        when coalesce(len(points), 0) < len(all_periods)
        then
            {{ cancer_survival.missing_parts_note("absent", "[each for each in all_periods if each not in coalesce([it.period for it in points], [])]") }}
        when unweighted is not null
        then 'no estimate: none or all have died in ' || {{ cancer_survival.named("unweighted") }}
        when change_per_year is null
        then 'no estimate: the periods have the same midpoint'
        else coalesce({{ cancer_survival.joined_notes("list_distinct(notes) || own_notes") }}, 'ok')
    end as reliability_note,
    levels
from times
inner join series using (series_id)
left join lines using (line_id)
order by series_id, method, standardisation, years
