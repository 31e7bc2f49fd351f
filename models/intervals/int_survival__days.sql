-- One row per stratum, age group (band) and day on which a case enters or leaves.
-- Cases observed from diagnosis enter on day -1, and those who pass the horizon are censored the day after it.
with
    cases as not materialized(
        select stratum_id, band_id, entry_day, exit_day, exit_status, exit_cause, horizon_days
        from {{ ref("int_survival__stratum_cases") }}
        inner join {{ ref("int_survival__strata") }} using (stratum_id)
    ),

    events as (
        select stratum_id, band_id, -1 as day, new_cases as entered, false as dies, false as is_cancer, false as leaves
        from {{ ref("int_survival__bands") }}
        union all
        select stratum_id, band_id, entry_day, 1, false, false, false
        from cases
        where entry_day > 0
        union all
        select
            stratum_id,
            band_id,
            least(exit_day, floor(horizon_days) + 1),
            0,
            exit_status = 'died' and exit_day <= horizon_days,
            exit_cause = 'cancer',
            true
        from cases
    )

select
    stratum_id,
    band_id,
    day,
    sum(entered)::integer as entered,
    sum(dies::integer)::integer as deaths,
    sum((dies and is_cancer)::integer)::integer as cancer_deaths,
    sum((leaves and not dies)::integer)::integer as censored
from events
group by all
order by stratum_id  -- so that a batch of strata reads only its own rows
