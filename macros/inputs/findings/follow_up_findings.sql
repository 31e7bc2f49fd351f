{# Follow-up that does not cover the patients' time, so that the dead would count as alive. #}
{% macro follow_up_findings() %}
    {% set settings = cancer_survival.settings() %}
    {% set inputs = settings.get("inputs", {}) %}
    {% set names = cancer_survival.input_columns("incidence") %}
    {% set is_active = settings.get("follow_up") == "active" %}
    {% set has_contacts = inputs.get("contacts") is not none or cancer_survival.has_date(names, "last_contact") %}

    with
        deaths as materialized(
            select
                closing_date,
                count(death_latest) as deaths,
                min(death_earliest) as first_death,
                max(death_earliest) filter (where death_earliest <= closing_date) as last_death,
                count(*) filter (where death_latest >= closing_date) as later_deaths,
                count(*) filter (
                    where death_latest is null and loss_latest is null and alive_latest is not null
                ) as alive,
                count(*) filter (
                    where death_latest is null and loss_latest is null and alive_latest < closing_date - 366
                ) as long_unseen
            from {{ ref("int_survival__settings") }}
            left join {{ ref("int_survival__follow_up") }} on true
            group by closing_date
        ),

        included as not materialized(
            select * from {{ ref("audit_survival__records") }} where exclusion_reason = 'included'
        )

    -- A few patients may well all be alive.
    select
        6,
        count(*) >= 100 and {{ "vital_status" not in names }},
        format(
            'None of the {:,} included records has a death, so survival would be 100%. Check '
            || 'survival_inputs.deaths, or name the incidence table''s vital_status and last_contact_date with '
            || '`columns`.',
            count(*)
        )
    from included, deaths
    where deaths = 0
    having count(*) > 0

    union all

    select
        2,
        true,
        'survival_follow_up is active, but no input says when patients were last seen. Add '
        || 'survival_inputs.contacts or the incidence column last_contact_date, or use passive follow-up.'
    where {{ is_active and not has_contacts }}

    union all

    -- A stray later date does not show that the deaths go on.
    select
        5,
        false,
        format(
            'The deaths end in {}, well before the closing date, {}. Those who died since would count as alive: '
            || 'set survival_closing_date to the last day for which deaths are complete.',
            strftime(last_death, '%B %Y'),
            closing_date
        )
    from deaths
    where last_death < closing_date - 183 and later_deaths <= deaths / 100

    union all

    select
        5,
        false,
        format(
            'The deaths start in {}, over a year after {:,} records were diagnosed. Those who died before would '
            || 'count as alive: add the earlier deaths, or select later cases with `diagnosed`.',
            strftime(first_death, '%B %Y'),
            count(*)
        )
    from included, deaths
    where diagnosis_date < first_death - 366
    group by first_death
    having count(*) >= 100

    union all

    select
        5,
        false,
        format(
            '{:,} of {:,} living patients were last seen over a year before the closing date, and passive '
            || 'follow-up counts them as alive until then. If their deaths would not have reached the registry, set '
            || 'survival_follow_up: active.',
            long_unseen,
            alive
        )
    from deaths
    where long_unseen > alive / 20 and {{ not is_active and not inputs.get("deaths") }}
{% endmacro %}
