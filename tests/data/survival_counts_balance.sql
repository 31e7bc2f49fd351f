-- Everyone at risk is accounted for from one interval to the next, and everyone who is a case is observed.
with
    intervals as (
        select
            *,
            at_risk + entered - deaths - lost - withdrawn as survivors,
            lead(at_risk) over (partition by analysis, stratum order by end_years) as next_at_risk
        from {{ ref("survival_life_table") }}
    ),

    totals as (
        select analysis, stratum, sum(entered) + arg_min(at_risk, end_years) as observed from intervals group by all
    )

select analysis, stratum
from intervals
where
    survivors < 0
    or survivors != next_at_risk
    or cancer_deaths > deaths
    or deaths > effective_at_risk
    or person_years not between 0
    and (at_risk + entered) * (end_years - start_years) * (1 + 1e-9)
    or expected_deaths < -1e-9
union all
select analysis, stratum
from {{ ref("survival_strata") }}
full join totals using (analysis, stratum)
where cases is distinct from observed
union all
select analysis, stratum
from {{ ref("survival_strata") }}
group by all
having count(*) > 1
