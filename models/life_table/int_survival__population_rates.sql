-- One row per population, calendar year and single year of age. The period is that of the table the rate came from.
with
    staged as (select list(struct_pack(*columns(*))) as all_rows from {{ ref("stg_survival__life_table") }}),

    rates as (
        select
            unnest(
                survival_population_rates(all_rows, settings ->> '$.inputs.life_table', year(closing_date)),
                max_depth := 2
            )
        from staged
        cross join {{ ref("int_survival__settings") }}
    )

select
    population_id,
    sex,
    keys::json::varchar[] as keys,
    unnest(generate_series(from_year, to_year))::integer as year,
    age,
    rate,
    period_first_year,
    period_last_year
from rates
where if(refusal is null, true, error(refusal))
