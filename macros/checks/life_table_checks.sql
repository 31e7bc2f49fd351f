{# Included records that the life table does not cover, or covers badly. #}
{% macro life_table_checks() %}
    with
        populations as (select * from {{ ref("int_survival__populations") }}),

        groups as (
            select
                sex,
                {{ cancer_survival.population_keys("records") }} as keys,
                floor(min(exact_age))::integer as youngest,
                count(*) as records
            from {{ ref("audit_survival__records") }} as records
            where
                exclusion_reason = 'included'
                and {{ cancer_survival.life_table_settings() | length > 0 }}
                and not exists (from {{ ref("stg_survival__life_table") }} where finding = 'unreadable')
            group by all
        ),

        reach as (
            select
                count(*) as records,
                min(first_year) as first_year,
                max(last_year) as last_year,
                max(last_age) as last_age,
                avg(
                    greatest(
                        populations.first_year - year(diagnosis_date),
                        year(diagnosis_date) + 1 - populations.last_year,
                        0
                    )
                ) as years_outside,
                count(*) filter (where age > populations.last_age) as older
            from {{ ref("audit_survival__records") }} as included
            inner join
                populations
                on included.sex = populations.sex
                and {{ cancer_survival.population_keys("included") }} = populations.keys
            where exclusion_reason = 'included'
        ),

        matched as (
            select *, {{ cancer_survival.population_label("keys", first="'sex=' || sex") }} as label
            from groups
            left join populations using (sex, keys)
        )

    select
        'no_population' as kind,
        'life_table' as input,
        null::varchar as field,
        to_json(
            struct_pack(
                records := sum(records)::bigint,
                populations := array_to_string(list(label order by records desc, label)[:5], '; ')
            )
        ) as facts
    from matched
    where population_id is null
    having count(*) > 0

    union all

    select
        'life_table_starts_late',
        'life_table',
        null,
        json_object('first_age', max(first_age), 'youngest', min(youngest))
    from matched
    where youngest < first_age
    having count(*) > 0

    union all

    select 'life_table_out_of_date', 'life_table', null, to_json(reach)
    from reach
    where records >= 100 and years_outside > 5

    union all

    select 'life_table_ends_young', 'life_table', null, to_json(reach)
    from reach
    where records >= 100 and older > records / 50 and last_age < 85
{% endmacro %}
