-- One row. Every other model comes after this one, so a faulty setting stops the run before any work.
{% set settings = cancer_survival.settings() %}

select
    {{ cancer_survival.literal(settings.get("closing_date")) }}::date as closing_date,
    {{ cancer_survival.literal(settings.get("follow_up")) }}::varchar as follow_up,
    {{ cancer_survival.literal(tojson(settings)) }}::json as settings
