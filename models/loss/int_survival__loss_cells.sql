-- One row per stratum to be adjusted for loss. `cells` lists the combinations of its factors, and `exits` counts the
-- cases by age group (band), cell, interval and outcome: 0 is death, 1 loss and 2 withdrawal.
{% set factors = {} %}
{% set rows = [] %}
{% for each in cancer_survival.settings().get("analyses", []) if each.loss_adjusted_by %}
    {% do factors.update({each.name: each.loss_adjusted_by}) %}
    {% do rows.append({"analysis": each.name, "factors": each.loss_adjusted_by, "form": each.loss_adjustment}) %}
{% endfor %}

with
    -- A comparison needs estimates for its groups, but not for their layers.
    strata as (
        select stratum_id, cohort_id, analysis, approach, stratum, subdivision, options, factors, form
        from {{ ref("int_survival__strata") }}
        inner join
            (
                {{ cancer_survival.rows_as_table(rows, {"analysis": "varchar", "factors": "varchar[]", "form": "varchar"}) }}
            ) using (analysis)
        where not has_late_entry and coalesce(len(subdivision), 0) <= 1
    ),

    -- An interval includes its start and not its end.
    intervals as (
        select
            cohort_id,
            number::integer as interval_number,
            {{ cancer_survival.months_in_days("breaks_months[number]") }} as start_day,
            {{ cancer_survival.months_in_days("breaks_months[number + 1]") }} as end_day
        from {{ ref("int_survival__cohorts") }}, unnest(range(1, len(breaks_months))) as numbers(number)
        where cohort_id in (select cohort_id from strata)
    ),

    half_days as (select *, unnest(range(ceil(2 * start_day)::int, ceil(2 * end_day)::int)) as half_day from intervals),

    spells as (
        select
            strata.stratum_id,
            cases.band_id,
            {{ cancer_survival.record_levels("strata.analysis", factors, "records") }} as levels,
            -- Exits past the horizon go in one further interval.
            coalesce(half_days.interval_number, len(strata.options.breaks_months)) as interval_number,
            case cases.exit_status when 'died' then 0 when 'lost' then 1 else 2 end as outcome,
            cases.exit_day,
            -- The share of the interval that a lost case is known to have survived. Sriamporn's form ignores it.
            if(
                outcome = 1 and strata.form = 'known_time',
                coalesce((cases.exit_day - start_day) / (end_day - start_day), 0),
                0
            ) as known_share
        from strata
        inner join {{ ref("int_survival__stratum_cases") }} as cases on strata.stratum_id = cases.stratum_id
        inner join {{ ref("audit_survival__records") }} as records on cases.record_id = records.record_id
        left join half_days on strata.cohort_id = half_days.cohort_id and half_days.half_day = (2 * cases.exit_day)::int
    ),

    counted as (
        select
            * exclude (exit_day, known_share),
            count(*) as cases,
            max(exit_day) as last_day,
            sum(known_share) as known_time,
            sum(known_share * known_share) as squared_known_time
        from spells
        group by all
    ),

    numbered as (select *, dense_rank() over (partition by stratum_id order by levels) - 1 as cell from counted),

    cells as (
        select
            stratum_id,
            list(struct_pack(levels) order by cell) as cells,
            count(*) > 20000 or len(list_distinct(flatten(list(levels)))) > 200 as is_too_fine
        from (select distinct stratum_id, cell, levels from numbered)
        group by all
    ),

    exits as (
        select
            stratum_id,
            list(
                struct_pack(band_id, cell, interval_number, outcome, cases, last_day, known_time, squared_known_time)
            ) as exits
        from numbered
        group by all
    )

select * exclude (cohort_id, form)
from strata
inner join cells using (stratum_id)
inner join exits using (stratum_id)
