-- One row per record, linked to the patient's follow-up, with the days on which birth, diagnosis and the end of
-- follow-up can have fallen. A full date is a span of one day. No end means alive at the closing date.
{{ config(materialized="view") }}
{% set is_active = cancer_survival.settings().get("follow_up") == "active" %}

with
    linked as (
        select
            incidence.* exclude (cause_of_death, birth_date, diagnosis_date),
            follow_up.* exclude (patient_id, cause_of_death),
            coalesce(nullif(incidence.cause_of_death, 'unknown'), follow_up.cause_of_death) as cause_of_death,
            follow_up.patient_id is not null as has_follow_up,
            coalesce(incidence.last_contact_date, last_contact.latest) as last_contact_latest,
            {{ cancer_survival.date_span("incidence", "birth", "birth_") }},
            {{ cancer_survival.date_span("incidence", "diagnosis", "written_") }},
            case
                -- A death after a loss is not counted.
                when death_earliest <= coalesce(loss_latest, death_earliest)
                then 'death'
                when loss_earliest is not null
                then 'loss'
                when {{ is_active }} and alive_earliest is not null
                then 'last_contact'
            end as ending
        from
            {{ ref("stg_survival__incidence") }} as incidence
            {{ cancer_survival.join_date("incidence", "birth") }}
            {{ cancer_survival.join_date("incidence", "diagnosis") }}
            {{ cancer_survival.join_date("incidence", "last_contact") }}
        left join {{ ref("int_survival__follow_up") }} as follow_up on incidence.patient_id = follow_up.patient_id
    ),

    ended as (
        select
            *,
            case
                ending
                when 'death'
                then greatest(death_earliest, alive_earliest)
                when 'loss'
                then greatest(loss_earliest, alive_earliest)
                when 'last_contact'
                then alive_earliest
            end as end_earliest,
            case
                ending when 'death' then death_latest when 'loss' then loss_latest when 'last_contact' then alive_latest
            end as end_latest,
            -- Diagnosis lies between birth and everything that follows it. If no day does, the dates are out of order.
            greatest(written_earliest, birth_earliest) as diagnosis_earliest,
            least(written_latest, end_latest, death_latest, last_contact_latest) as diagnosis_latest,
            try_cast(survival_days as usmallint)::integer as stated_days
        from linked
    )

-- A stated survival time is used where it fits the partial dates, and it narrows them.
select
    * exclude (stated_days, diagnosis_earliest, diagnosis_latest),
    case
        when
            greatest(diagnosis_earliest, end_earliest - stated_days)
            <= least(diagnosis_latest, end_latest - stated_days)
            and ending is not null
        then stated_days
    end as days_to_end,
    greatest(diagnosis_earliest, end_earliest - days_to_end) as diagnosis_earliest,
    least(diagnosis_latest, end_latest - days_to_end) as diagnosis_latest
from ended
