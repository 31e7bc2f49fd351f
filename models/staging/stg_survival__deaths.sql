-- One row per row of the deaths input. It comes after incidence, whose header the settings are checked against.
-- depends_on: {{ ref("stg_survival__incidence") }}
{{ config(post_hook="{{ cancer_survival.discard_input_copies('deaths') }}") }}

{% set wanted = ["patient_id", "cause_of_death"] + cancer_survival.date_columns("death") %}

select input.patient_id, input.cause_of_death, {{ cancer_survival.staged_date("death") }}
from ({{ cancer_survival.read_input("deaths", wanted) }}) as input
