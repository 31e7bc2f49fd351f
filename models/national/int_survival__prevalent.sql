-- One row per entry of survival_prevalence, stratum and span of years that has a person. `living` is the number of
-- the lost who are expected to be alive.
-- depends_on: {{ ref("int_survival__checks") }}
{% set records = ref("audit_survival__records") %}

with
    persons as materialized(
        {% for entry in cancer_survival.settings().get("prevalence", []) %}
            ({{ cancer_survival.prevalent_persons(entry, records) }}) {{ "union all" if not loop.last }}
        {% endfor %}
    ),

    counts as (
        select
            prevalence,
            levels,
            years,
            count(*) as diagnosed,
            count(*) filter (where status = 'withdrawn') as alive,
            count(*) filter (where status = 'lost') as lost
        from persons
        group by all
    ),

    exits as (
        select prevalence, levels, years, list(struct_pack(day, persons, deaths)) as exits
        from
            (
                select prevalence, levels, years, day, count(*) as persons, count(*) filter (where died) as deaths
                from persons
                semi join (select * from counts where lost > 0) using (prevalence, levels, years)
                group by all
            )
        group by all
    ),

    losses as (
        select prevalence, levels, years, list(struct_pack(day, target_day, persons)) as losses
        from
            (
                select prevalence, levels, years, day, target_day, count(*) as persons
                from persons
                where status = 'lost'
                group by all
            )
        group by all
    ),

    allowances as (
        select prevalence, levels, years, unnest(survival_prevalence_rows(exits, losses), max_depth := 2)
        from exits
        inner join losses using (prevalence, levels, years)
    )

select *
from counts
left join allowances using (prevalence, levels, years)
