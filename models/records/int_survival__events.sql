-- One row for each thing that any input says about a patient's vital status, with the days it can have happened on.
{{ config(materialized="view") }}
{% set names = cancer_survival.input_columns("incidence") %}

with
    on_record as (
        select
            patient_id,
            vital_status,
            cause_of_death,
            -- Beside another status, a death date such as 99999999 is a placeholder.
            coalesce(death_date, death.earliest) is not null
            or (death_text is not null and vital_status is null)
            or (
                vital_status is not distinct from 'dead' and {{ cancer_survival.has_date(names, "death") }}
            ) as has_death_date,
            last_contact_date is not null or last_contact_text is not null as has_last_contact,
            {{ cancer_survival.date_span("incidence", "death", "death_") }},
            {{ cancer_survival.date_span("incidence", "last_contact", "contact_") }}
        from
            {{ ref("stg_survival__incidence") }} as incidence
            {{ cancer_survival.join_date("incidence", "death") }}
            {{ cancer_survival.join_date("incidence", "last_contact") }}
        where coalesce(record_status, 'confirmed') not in ('pending', 'deleted')
    )

select
    patient_id,
    'deaths.death_date' as date_column,
    'dead' as vital_status,
    cause_of_death,
    {{ cancer_survival.date_span("deaths", "death", "") }}
from {{ ref("stg_survival__deaths") }} as deaths {{ cancer_survival.join_date("deaths", "death") }}

union all

select
    patient_id,
    'contacts.contact_date',
    vital_status,
    cause_of_death,
    {{ cancer_survival.date_span("contacts", "contact", "") }}
from {{ ref("stg_survival__contacts") }} as contacts {{ cancer_survival.join_date("contacts", "contact") }}

union all

select patient_id, 'incidence.death_date', 'dead', cause_of_death, death_earliest, death_latest
from on_record
where has_death_date

union all

-- Without a status, a last contact shows the patient alive, provided that deaths are recorded elsewhere.
select
    patient_id,
    'incidence.last_contact_date',
    coalesce(vital_status, {{ "'unknown'" if cancer_survival.deaths_rest_on_vital_status(names) else "'alive'" }}),
    cause_of_death,
    contact_earliest,
    contact_latest
from on_record
where if(has_death_date, vital_status in ('lost', 'emigrated'), vital_status is not null or has_last_contact)
