-- One row per row of the incidence input, in its order.
-- depends_on: {{ ref("int_survival__settings") }}
{{ config(post_hook="{{ cancer_survival.discard_input_copies('incidence') }}") }}

{% set others = cancer_survival.check_record_columns() %}
{% set events = ["birth", "diagnosis", "last_contact", "death"] %}
{% set columns = [
    "patient_id", "tumour_id", "sequence_number", "sex", "age", "site", "morphology", "behaviour",
    "basis_of_diagnosis", "reporting_source", "record_status", "vital_status", "cause_of_death", "survival_days",
    "site_group", "age_group", "diagnosis_period",
] %}
{% set wanted = columns | list %}
{% for event in events %} {% do wanted.extend(cancer_survival.date_columns(event)) %} {% endfor %}

select
    {% for column in columns %} input.{{ column }}, {% endfor %}
    {% for event in events %} {{ cancer_survival.staged_date(event) }}, {% endfor %}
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
