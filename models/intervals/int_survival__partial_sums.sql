-- One row per stratum, age group (band) and step in which a case enters or leaves. Those followed from diagnosis enter
-- in step 0. A case has at most two such spells: the one in which it leaves, and an earlier one in which it enters
-- late.
-- A column that ends in `_rest` is what the sums at the step's two boundaries miss: see statistics/intervals.py.
with
    cases as not materialized(select * from {{ ref("int_survival__cases") }}),

    hazards as not materialized(select * from {{ ref("int_survival__hazards") }}),

    -- An equi-join from any entry or exit to its step.
    half_days as materialized(
        select
            pass_id,
            has_late_entry,
            unnest(range(ceil(2 * day)::integer, ceil(2 * next_day)::integer))::integer as half_day,
            step,
            day as start_day,
            next_day as end_day
        from {{ ref("int_survival__boundaries") }}
        where next_day is not null
    ),

    spells as (
        select
            cases.*,
            step,
            end_day - start_day as width,
            entry_day > 0 and entry_day >= start_day as enters,
            true as leaves,
            greatest(entry_day, start_day) as from_day,
            exit_day as to_day
        from cases
        inner join half_days on cases.pass_id = half_days.pass_id and half_day = (2 * exit_day)::integer
        union all
        select cases.*, step, end_day - start_day, true, false, entry_day, end_day
        from cases
        inner join half_days on cases.pass_id = half_days.pass_id and half_day = (2 * entry_day)::integer
        where entry_day > 0 and exit_day >= end_day
    ),

    weighted as (
        select
            spells.*,
            leaves and exit_status = 'died' as dies,
            {{ cancer_survival.cumulative_hazard("spells", "first", "from_day") }} as hazard_from,
            {{ cancer_survival.cumulative_hazard("spells", "last", "to_day") }} as hazard_to,
            exp(hazard_from) as weight_from,
            exp(hazard_to) as weight_to,
            dies::double as died,
            enters::double as came,
            leaves::double as went,
            -- The days that the hazard and weight at each end stand for, less those that the boundary gives them.
            (to_day - from_day - width * (1 - came)) / 2 as days_from,
            (to_day - from_day - width * (1 - went)) / 2 as days_to
        from spells
        left join hazards as first on first.hazard_id = {{ cancer_survival.hazard_id("spells", "from_day") }}
        left join hazards as last on last.hazard_id = {{ cancer_survival.hazard_id("spells", "to_day") }}
    ),

    by_cell as (
        select
            cell_id,
            step,
            sum(came) as entered,
            sum(died) as deaths,
            sum((dies and exit_cause = 'cancer')::double) as cancer_deaths,
            sum((dies and is_cause_unknown)::double) as unknown_cause_deaths,
            sum((leaves and exit_status = 'lost')::double) as lost,
            sum((leaves and exit_status = 'withdrawn')::double) as withdrawn,
            sum(died * weight_to) as weighted_deaths,
            sum(died * weight_to * weight_to) as squared_weighted_deaths,
            sum(died * hazard_to) as hazard_at_deaths,
            sum(to_day - from_day - width * (1 - went)) as days_rest,
            sum(went * hazard_to - came * hazard_from) as hazard_rest,
            sum(went * hazard_to * hazard_to - came * hazard_from * hazard_from) as squared_hazard_rest,
            sum(went * weight_to - came * weight_from) as weight_rest,
            sum(days_from * hazard_from + days_to * hazard_to) as hazard_days_rest,
            sum(days_from * weight_from + days_to * weight_to) as weight_days_rest
        from weighted
        group by all

        union all by name

        -- Hakulinen's expected survivors at the end of their potential follow-up.
        select
            cell_id,
            step,
            sum(
                exp(-{{ cancer_survival.cumulative_hazard("cases", "hazards", "potential_day") }})
            ) as potential_withdrawn
        from cases
        inner join half_days on cases.pass_id = half_days.pass_id and half_day = (2 * potential_day)::integer
        inner join hazards on hazards.hazard_id = {{ cancer_survival.hazard_id("cases", "potential_day") }}
        where not has_late_entry
        group by all

        union all by name

        select cell_id, 0 as step, new_cases::double as entered, year_only_cases::double as year_only_cases
        from {{ ref("int_survival__cells") }}
    )

select stratum_id, band_id, step, coalesce(sum(columns(by_cell.* exclude (cell_id, step))), 0)
from by_cell
inner join {{ ref("int_survival__cell_strata") }} using (cell_id)
group by stratum_id, band_id, step
order by stratum_id  -- so that a batch of strata reads only its own rows
