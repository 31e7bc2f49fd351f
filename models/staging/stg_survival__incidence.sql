-- One row per row of the incidence input, numbered, with null for each optional column that it lacks.
{{ config(materialized="view") }}

{% set names = cancer_survival.input_columns("incidence") %}

select
    rowid + 1 as record_id,
    {{ cancer_survival.null_columns(cancer_survival.incidence_texts() | reject("in", names)) }}
    {% for event in cancer_survival.incidence_events() if not cancer_survival.has_date(names, event) %}
        null::date as {{ event }}_date, null::varchar as {{ event }}_text,
    {% endfor %}
    *
from {{ ref("stg_survival__incidence_rows") }}
