{{ config(post_hook="{{ cancer_survival.add_grouping_columns() }}") }}

-- One row per stratum. Counts and time stop at the analysis's horizon.
{% set passes = cancer_survival.settings().get("passes", []) %}

with
    strata as (select * from {{ ref("int_survival__strata") }} where subdivision is null),

    totals as (
        select
            analysis,
            stratum,
            sum(deaths) as deaths,
            sum(lost) as lost,
            sum(unknown_cause_deaths) as unknown_cause_deaths,
            sum(person_years) as person_years
        from {{ ref("survival_life_table") }}
        group by all
    ),

    passes as ({{ cancer_survival.rows_as_table(passes, {"pass_id": "integer", "observed_from": "date"}) }}),

    -- The cases of a period or hybrid analysis who were diagnosed before its period.
    earlier as (
        select stratum_id, count(*) as earlier_cases
        from {{ ref("int_survival__stratum_cases") }}
        inner join (select * from passes where observed_from is not null) using (pass_id)
        where diagnosis_date < observed_from
        group by all
    ),

    beyond as (
        select
            stratum_id,
            sum(
                {{ cancer_survival.years_beyond_life_table("cases", "populations", "entry_day", "least(exit_day, horizon_days)") }}
            ) as person_years
        from {{ ref("int_survival__stratum_cases") }} as cases
        inner join strata using (stratum_id)
        inner join {{ ref("int_survival__populations") }} as populations using (population_id)
        group by all
    )

select
    analysis,
    stratum,
    approach,
    period,
    cases,
    coalesce(deaths, 0)::bigint as deaths,
    coalesce(lost, 0)::bigint as lost,
    lost / nullif(cases, 0) as share_lost,
    if(options.has_causes, coalesce(unknown_cause_deaths, 0), null)::bigint as unknown_cause_deaths,
    coalesce(totals.person_years, 0) as person_years,
    if(options.has_life_table, coalesce(beyond.person_years, 0), null) as person_years_beyond_life_table,
    standard,
    cases_outside_standard,
    cases - coalesce(earlier_cases, 0) as diagnosed
from strata
left join totals using (analysis, stratum)
left join earlier using (stratum_id)
left join beyond using (stratum_id)
order by stratum_id
