-- One row per pass and case. Times are days since diagnosis, not yet cut at the horizon.
-- Without a life table, the columns that locate a case in it are null.
-- depends_on: {{ ref("int_survival__checks") }}
{% set level_columns = cancer_survival.level_columns() | join(", ") %}
{% set unknown_cause = cancer_survival.exit_causes().get(cancer_survival.settings().get("unknown_cause")) %}

with
    members as (
        select
            *,
            exit_status = 'died' as died,
            floor({{ cancer_survival.birth_time("members") }})::integer as birth_year,
            {{ cancer_survival.birth_time("members") }} - birth_year as birth_fraction,
            -- Death on the day of diagnosis counts, with half a day of follow-up.
            greatest(days_followed, if(died, 0.5, 0))::double as exit_day
        from {{ ref("int_survival__members") }} as members
    )

select
    pass_id,
    cell_id,
    record_id,
    entry_day::double as entry_day,
    exit_day,
    if(died, greatest(days_to_closing, exit_day), exit_day) as potential_day,
    exit_status,
    if(died, coalesce(known_cause, {{ unknown_cause }}), null) as exit_cause,
    died and known_cause is null as is_cause_unknown,
    diagnosis_date,
    exact_age,
    populations.population_id,
    birth_fraction,
    hazards.hazard_id - hazards.age as diagonal,
    {{ cancer_survival.hazard_to_age("hazards", "birth_fraction", "exact_age") }} as hazard_at_diagnosis
from members
inner join {{ ref("int_survival__cells") }} using (pass_id, {{ level_columns }}, selections, age_class, standard_site)
left join
    {{ ref("int_survival__populations") }} as populations
    on members.sex = populations.sex
    and members.population_keys = populations.keys
left join
    {{ ref("int_survival__hazards") }} as hazards
    on populations.population_id = hazards.population_id
    and members.birth_year = hazards.birth_year
    and floor(exact_age)::integer = hazards.age
order by cell_id  -- sums over neighbouring rows run twice as fast
