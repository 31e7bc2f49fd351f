-- One row per row of the contacts input. It comes after incidence, whose header the settings are checked against.
-- depends_on: {{ ref("stg_survival__incidence") }}
{{ config(post_hook="{{ cancer_survival.discard_input_copies('contacts') }}") }}

{% set wanted = ["patient_id", "vital_status", "cause_of_death"] + cancer_survival.date_columns("contact") %}

select input.patient_id, input.vital_status, input.cause_of_death, {{ cancer_survival.staged_date("contact") }}
from ({{ cancer_survival.read_input("contacts", wanted) }}) as input
