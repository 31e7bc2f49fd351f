-- One row per population, period of the life table and single year of age.
-- depends_on: {{ ref("int_survival__checks") }}
with
    rates as (
        select distinct population_id, keys, sex, period_first_year, period_last_year, age, rate
        from {{ ref("int_survival__population_rates") }}
    ),

    cohort as (
        select
            *,
            100000 * exp(rate - sum(rate) over by_age) as survivors,
            -- Years lived at this age by each who reaches it, under a constant hazard. The last age never ends.
            case
                when lead(age) over by_age is null
                then 1 / nullif(rate, 0)
                when rate = 0
                then 1
                else (1 - exp(- rate)) / rate
            end as years_lived
        from rates
        window by_age as (partition by population_id, period_first_year, period_last_year order by age)
    )

select
    coalesce(nullif({{ cancer_survival.population_label("keys") }}, ''), 'all') as population,
    sex,
    period_first_year as first_year,
    period_last_year as last_year,
    age,
    rate,
    1 - exp(- rate) as death_probability,
    survivors,
    case
        when bool_and(years_lived is not null) over from_this_age
        then sum(survivors * years_lived) over from_this_age / nullif(survivors, 0)
    end as life_expectancy
from cohort
window from_this_age as (partition by population_id, period_first_year, period_last_year order by age desc)
order by population_id, first_year, last_year, age
