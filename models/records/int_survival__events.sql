-- One row for each thing that any input says about a patient's vital status, with the days it can have happened on.
{{ config(materialized="survival_view") }}
{% set fields = [
    "patient_id", "vital_status", "cause_of_death", "death_date", "last_contact_date", "record_status", "obsolete_flag"
] %}
{% set incidence = cancer_survival.incidence() %}
{% set has_follow_up = "vital_status" in incidence.names or "death" in incidence.events or "last_contact" in incidence.events %}
{% set is_timed = incidence.duration and "last_contact" not in incidence.events %}
{% set status_column = "incidence." ~ (incidence.duration if is_timed else "last_contact_date") %}

with
    on_record as not materialized(
        select
            *,
            -- Beside another status, a death date such as 99999999 is a placeholder.
            death_earliest is not null
            or (has_death_date and vital_status is null)
            or (vital_status is not distinct from 'dead' and {{ "death" in incidence.events }}) as tells_of_death
        from ({{ cancer_survival.understood("incidence", fields) }})
        where {{ has_follow_up }} and not {{ cancer_survival.is_unconfirmed() }}
    ),

    events(patient_id, date_column, vital_status, cause_of_death_id, earliest, latest) as (
        select patient_id, 'deaths.death_date', 'dead', cause_of_death_id, death_earliest, death_latest
        from ({{ cancer_survival.understood("deaths") }})

        union all

        select patient_id, 'contacts.contact_date', vital_status, cause_of_death_id, contact_earliest, contact_latest
        from ({{ cancer_survival.understood("contacts") }})

        union all

        select patient_id, 'incidence.death_date', 'dead', cause_of_death_id, death_earliest, death_latest
        from on_record
        where tells_of_death

        union all

        -- Without a status, a last contact shows the patient alive, provided that deaths are recorded elsewhere.
        select
            patient_id,
            '{{ status_column }}',
            coalesce(vital_status, '{{ "unknown" if cancer_survival.deaths_rest_on_vital_status() else "alive" }}'),
            cause_of_death_id,
            last_contact_earliest,
            last_contact_latest
        from on_record
        where
            if(tells_of_death, vital_status in ('lost', 'emigrated'), vital_status is not null or has_last_contact_date)
    )

select
    * replace (
        date_column::enum(
            'contacts.contact_date', 'deaths.death_date', 'incidence.death_date', '{{ status_column }}'
        ) as date_column
    )
from events
