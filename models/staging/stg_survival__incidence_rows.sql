-- One row per row of the incidence input, in its order. Only the columns that it has are stored.
-- depends_on: {{ ref("int_survival__settings") }}
{{ config(post_hook="{{ cancer_survival.discard_input_copies('incidence') }}") }}

{% set others = cancer_survival.check_record_columns() %}
{% set names = cancer_survival.input_columns("incidence") %}
{% set wanted = ["patient_id"] %}

select
    {% for column in cancer_survival.incidence_texts() if column in names %} input.{{ column }}, {% endfor %}
    {% for event in cancer_survival.incidence_events() if cancer_survival.has_date(names, event) %}
        {% do wanted.extend(cancer_survival.date_columns(event)) %} {{ cancer_survival.staged_date(event) }},
    {% endfor %}
    -- The user's own columns travel in one struct, where their names cannot clash with those of later models.
    {% if others %}
        struct_pack(
            {% for alias, name in others.items() %}
                {{ cancer_survival.identifier(alias) }} := input.{{ cancer_survival.identifier(name) }}
                {{ "," if not loop.last }}
            {% endfor %}
        )
    {% else %} null::boolean
    {% endif %} as other_columns
from ({{ cancer_survival.read_input("incidence", wanted) }}) as input
