-- One row per sex and set of extra keys that the life table has.
select
    population_id,
    sex,
    keys,
    min(year) as first_year,
    max(year) as last_year,
    min(age) as first_age,
    max(age) as last_age
from {{ ref("int_survival__population_rates") }}
group by all
