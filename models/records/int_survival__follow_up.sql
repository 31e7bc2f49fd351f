-- One row per person of whom anything is known after diagnosis: death, loss, and when they were last seen alive.
-- Each date is a span, from the earliest to the latest day that it can mean.
with
    events as not materialized(select * from {{ ref("int_survival__events") }}),

    deaths as (
        -- Reports of one death must overlap. If they do not, the earliest day comes after the latest.
        select
            patient_id,
            max(earliest) as death_earliest,
            min(latest) as death_latest,
            if(min(cause_of_death) = max(cause_of_death), min(cause_of_death), null) as cause_of_death,
            min(date_column) as death_column
        from events
        where vital_status = 'dead'
        group by patient_id
    ),

    sightings as (
        -- A death outranks a later "alive".
        select
            patient_id, max(earliest) as alive_earliest, max(latest) as alive_latest, min(date_column) as alive_column
        from events
        left join deaths using (patient_id)
        where vital_status = 'alive' and coalesce(earliest <= death_latest, true)
        group by patient_id
    ),

    losses as (
        -- A loss stands unless the patient was seen alive after it.
        select patient_id, min(earliest) as loss_earliest, min(latest) as loss_latest, min(date_column) as loss_column
        from events
        left join sightings using (patient_id)
        where vital_status in ('lost', 'emigrated') and coalesce(latest >= alive_earliest, true)
        group by patient_id
    )

select *
from deaths
full join sightings using (patient_id)
full join losses using (patient_id)
