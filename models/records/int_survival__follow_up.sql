-- One row per person of whom anything is known: their death, and when they were last seen alive.
-- Each date is a span, from the earliest to the latest day that it can mean.
with
    events as (
        select *, vital_status = 'dead' as is_dead, vital_status = 'alive' as is_alive
        from {{ ref("int_survival__events") }}
        where vital_status != 'unknown'
    ),

    reports as (
        select
            patient_id,
            -- Reports of one death must overlap. If they do not, the earliest day comes after the latest.
            max(if(is_dead, earliest, null)) as death_earliest,
            min(if(is_dead, latest, null)) as death_latest,
            min(if(is_dead, date_column, null)) as death_column,
            min(if(is_dead, cause_of_death_id, null)) as one_cause,
            max(if(is_dead, cause_of_death_id, null)) as another_cause,
            max(if(is_alive, earliest, null)) as seen_earliest,
            max(if(is_alive, latest, null)) as seen_latest,
            min(if(is_alive, date_column, null)) as alive_column
        from events
        group by patient_id
    )

select
    patient_id,
    death_earliest,
    death_latest,
    death_column,
    if(one_cause = another_cause, one_cause, null) as cause_of_death_id,
    -- A death outranks a later "alive".
    if(seen_earliest > death_latest, null, seen_earliest) as alive_earliest,
    if(seen_earliest > death_latest, null, seen_latest) as alive_latest,
    alive_column
from reports
