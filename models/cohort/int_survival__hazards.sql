-- One row per population, year of birth and whole age that follow-up can reach: the life table along its diagonals.
-- Someone born a fraction f into the year spends 1 - f of each age at `rate`, and f at the next year's rate. So their
-- hazard up to this age is `cumulative` + f * `cumulative_slope`, counted from the diagonal's first age.
-- depends_on: {{ ref("int_survival__checks") }}
with
    populations as (select * from {{ ref("int_survival__populations") }}),

    rates as (select * from {{ ref("int_survival__population_rates") }}),

    births as (
        select
            sex,
            {{ cancer_survival.population_keys("records") }} as keys,
            floor({{ cancer_survival.birth_time("records") }})::integer as birth_year,
            floor(min(exact_age))::integer as youngest,
            max(exact_age) as oldest
        from {{ ref("audit_survival__records") }} as records
        where exclusion_reason = 'included'
        group by all
    ),

    reach as (
        select
            (select year(closing_date) from {{ ref("int_survival__settings") }}) as closing_year,
            {{ cancer_survival.days_in_years("max(horizon_days)") }} as horizon_years
        from {{ ref("int_survival__cohorts") }}
    ),

    diagonals as (
        select
            populations.*,
            birth_year,
            unnest(
                generate_series(
                    youngest, ceil(greatest(oldest + horizon_years, closing_year + 1 - birth_year))::integer
                )
            )::integer as age
        from births
        inner join populations using (sex, keys)
        cross join reach
    ),

    -- The last age and the nearest year carry on.
    rated as (
        select d.population_id, d.birth_year, d.age, this_year.rate, next_year.rate - this_year.rate as new_year_change
        from diagonals as d
        inner join
            rates as this_year
            on this_year.population_id = d.population_id
            and this_year.age = least(d.age, d.last_age)
            and this_year.year = least(greatest(d.birth_year + d.age, d.first_year), d.last_year)
        inner join
            rates as next_year
            on next_year.population_id = d.population_id
            and next_year.age = least(d.age, d.last_age)
            and next_year.year = least(greatest(d.birth_year + d.age + 1, d.first_year), d.last_year)
    )

select
    row_number() over (order by population_id, birth_year, age)::integer as hazard_id,
    *,
    coalesce(sum(rate) over younger, 0) as cumulative,
    coalesce(sum(new_year_change) over younger, 0) as cumulative_slope
from rated
window younger as (partition by population_id, birth_year order by age rows between unbounded preceding and 1 preceding)
