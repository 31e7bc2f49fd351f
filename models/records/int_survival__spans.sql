-- One row per record, linked to the patient's follow-up, with the days on which birth, diagnosis and the end of
-- follow-up can have fallen. A full date is a span of one day. No end means alive at the closing date.
{{ config(materialized="survival_view") }}
{% set settings = cancer_survival.settings() %}
{% set closing_date = cancer_survival.literal(settings.get("closing_date")) ~ "::date" %}
{% set has_durations = cancer_survival.incidence().duration != "" %}
{% set ending = cancer_survival.codes(["death", "loss", "last_contact"]) %}

with
    -- Records without an identifier can be duplicates too. Two patients with one hash are only looked at more closely.
    several as (
        select hash(patient_id)
        from ({{ cancer_survival.understood("incidence", ["patient_id"]) }})
        group by all
        having count(*) > 1
    ),

    incidence as (
        select *, hash(patient_id) in (from several) as is_repeated from ({{ cancer_survival.understood("incidence") }})
    ),

    linked as (
        select
            incidence.* exclude (cause_of_death_id, diagnosis_earliest, diagnosis_latest, death_earliest, death_latest),
            incidence.diagnosis_earliest as written_earliest,
            incidence.diagnosis_latest as written_latest,
            follow_up.* exclude (patient_id, cause_of_death_id),
            losses.loss_earliest,
            losses.loss_latest,
            losses.loss_column,
            if(cause_of_death != 'unknown', incidence.cause_of_death_id, follow_up.cause_of_death_id) as cause_id,
            -- Months become the nearest day that does not cross into the next month.
            coalesce(
                round(survival_days_number),
                least(
                    round({{ cancer_survival.months_in_days("survival_months_number") }}),
                    floor({{ cancer_survival.months_in_days("ceil(survival_months_number)") }})
                )
            )::integer as stated_days,
            -- The status that only a duration gives a date to.
            case
                when stated_days is null or last_contact_latest is not null or losses.loss_latest is not null
                then null
                when vital_status in ('lost', 'emigrated')
                then 'lost'
                when follow_up.death_latest is null
                then
                    coalesce(
                        vital_status, '{{ "unknown" if cancer_survival.deaths_rest_on_vital_status() else "alive" }}'
                    )
            end as timed_status
        from incidence
        left join {{ ref("int_survival__follow_up") }} as follow_up on incidence.patient_id = follow_up.patient_id
        left join {{ ref("int_survival__losses") }} as losses on incidence.record_id = losses.record_id
    ),

    {% if has_durations %}
        -- The diagnosis leaves room for that duration before the closing date, and the living reach it if they can.
        started as (
            select
                *,
                if(
                    timed_status is null or written_earliest is null,
                    written_latest,
                    greatest(written_earliest, least(written_latest, {{ closing_date }} - stated_days))
                ) as start_latest,
                if(
                    timed_status = 'alive' and written_latest + stated_days >= {{ closing_date }},
                    start_latest,
                    written_earliest
                ) as start_earliest
            from linked
        ),

        timed as (
            select
                * replace (
                    if(timed_status = 'dead', start_earliest + stated_days, death_earliest) as death_earliest,
                    if(timed_status = 'dead', start_latest + stated_days, death_latest) as death_latest,
                    if(timed_status = 'lost', start_earliest + stated_days, loss_earliest) as loss_earliest,
                    if(timed_status = 'lost', start_latest + stated_days, loss_latest) as loss_latest,
                    greatest(
                        if(timed_status = 'alive', start_earliest + stated_days, null), alive_earliest
                    ) as alive_earliest,
                    greatest(if(timed_status = 'alive', start_latest + stated_days, null), alive_latest) as alive_latest
                )
            from started
        ),
    {% else %} timed as (select *, written_earliest as start_earliest, written_latest as start_latest from linked),
    {% endif %}

    ended as (
        select
            *,
            coalesce(death_column, loss_column, alive_column) is not null or alive_latest is not null as has_follow_up,
            case
                -- A death after a loss is not counted.
                when death_earliest <= coalesce(loss_latest, death_earliest)
                then {{ ending.death }}
                when loss_earliest is not null
                then {{ ending.loss }}
                when {{ settings.get("follow_up") == "active" }} and alive_earliest is not null
                then {{ ending.last_contact }}
            end as ending,
            case
                ending when 'death' then death_latest when 'loss' then loss_latest when 'last_contact' then alive_latest
            end as end_latest,
            greatest(
                case ending when 'death' then death_earliest when 'loss' then loss_earliest end,
                if(alive_earliest <= end_latest, alive_earliest, null)
            ) as end_earliest,
            -- Diagnosis lies between birth and everything that follows it. If no day does, the dates are out of order.
            greatest(start_earliest, birth_earliest) as diagnosis_earliest,
            least(start_latest, end_latest, death_latest, last_contact_latest) as diagnosis_latest
        from timed
    )

{% if has_durations %}
    -- A stated duration is kept where it fits the dates, and it narrows them.
    select
        * exclude (diagnosis_earliest, diagnosis_latest),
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
{% else %} select *, null::integer as days_to_end from ended
{% endif %}
