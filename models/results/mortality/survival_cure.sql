-- One row per stratum: the first year from which on no span that runs to the horizon shows excess mortality.
with
    spans as (
        select spans.*, p_value < (1 - options.confidence_level) / 2 as has_excess
        from {{ ref("survival_observed_expected") }} as spans
        inner join {{ ref("int_survival__strata") }} using (analysis, stratum)
        where span = 'onward' and subdivision is null
    ),

    candidates as (
        select *
        from spans
        qualify
            person_years > 0
            and not bool_or(coalesce(has_excess, false)) over (partition by analysis, stratum order by start_years desc)
    ),

    earliest as (select * from candidates qualify start_years = min(start_years) over (partition by analysis, stratum)),

    strata as (select analysis, stratum, sum(person_years) > 0 as was_followed from spans group by all)

select
    analysis,
    stratum,
    start_years as cure_years,
    deaths,
    expected_deaths,
    excess_rate,
    excess_rate_upper,
    p_value,
    case
        when not was_followed
        then 'no follow-up'
        when start_years is null
        then 'excess mortality lasts to the end of follow-up'
        when upper > 2 or upper is null
        then 'no significant excess from here on, but too few deaths to rule out twice the expected number'
        else 'no significant excess from here on'
    end as finding
from strata
left join earliest using (analysis, stratum)
