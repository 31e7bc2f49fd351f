-- One row per record, with its dates imputed, its age, its exit, and the first fault that it has on its own.
{{ config(materialized="survival_view") }}
{% set settings = cancer_survival.settings() %}
{% set closing_date = cancer_survival.literal(settings.get("closing_date")) ~ "::date" %}

with
    causes as (
        select distinct
            meaning_id as cause_id,
            meaning as cause,
            {{ cancer_survival.known_cause("meaning") }} as stated,
            category,
            cause_group,
            is_malignant_code
        from {{ ref("int_survival__values") }}
        left join {{ ref("int_survival__sites") }} on meaning = site and morphology is null
        where field = 'cause_of_death'
    ),

    dated as (
        select
            * replace (coalesce(nullif(overriding_sex, 'unknown'), sex) as sex),
            diagnosis_earliest <= diagnosis_latest as is_in_order,
            if(
                is_in_order and written_earliest is not null,
                {{ cancer_survival.midpoint("diagnosis_earliest", "diagnosis_latest") }},
                {{ cancer_survival.midpoint("written_earliest", "written_latest") }}
            ) as diagnosis_date,
            {{ cancer_survival.midpoint("birth_earliest", "if(is_in_order, least(birth_latest, diagnosis_latest), birth_latest)") }}
            as birth_date,
            coalesce(
                diagnosis_date + days_to_end,
                {{ cancer_survival.midpoint("greatest(end_earliest, diagnosis_earliest)", "end_latest") }}
            ) as end_date,
            coalesce(birth_earliest < birth_latest or written_earliest < written_latest, false) as has_imputed_age,
            age_number as recorded_age
        from {{ ref("int_survival__spans") }}
    ),

    aged as (
        select
            *,
            {{ cancer_survival.days_in_years("diagnosis_date - birth_date") }} as dated_age,
            {{ cancer_survival.completed_years("birth_date", "diagnosis_date") }} as calendar_age,
            case
                when birth_date is null
                then recorded_age + if(recorded_age = floor(recorded_age), 0.5, 0)
                when not has_imputed_age
                then dated_age
                -- A recorded age outranks imputed dates.
                when recorded_age is not null
                then least(greatest(dated_age, floor(recorded_age)), floor(recorded_age) + 0.999)
                -- Two midpoints often meet on the birthday, which years of 365.25 days can fall just short of.
                else greatest(dated_age, calendar_age)
            end as exact_age
        from dated
    )

select
    aged.* exclude (site_group, basis_of_diagnosis, behaviour),
    if(birth_date is null or has_imputed_age, floor(exact_age), calendar_age)::integer as completed_age,
    coalesce(aged.site_group, sites.site_group) as site_group,
    coalesce(aged.behaviour, sites.morphology_behaviour) as behaviour,
    if(
        reporting_source in ('death_certificate', 'autopsy'),
        cast_to_type(reporting_source, aged.basis_of_diagnosis),
        aged.basis_of_diagnosis
    ) as basis,
    has_imputed_age or coalesce(end_earliest < end_latest, false) as has_imputed_date,
    -- A span of over 200 days is a year, perhaps cut short by another date.
    greatest(written_latest - written_earliest, end_latest - end_earliest) > 200
    and (
        stated_days is null or (ending is not null and days_to_end is null and timed_status is null)
    ) as has_year_only_date,
    case
        when abs(floor(recorded_age) - calendar_age) > 1
        then 'incidence.age'
        when timed_status is not null and diagnosis_date + stated_days > {{ closing_date }} + 31
        then if(survival_days_number is null, 'incidence.survival_months', 'incidence.survival_days')
    end as doubtful_column,
    least(end_date, {{ closing_date }}) as exit_date,
    {{ cancer_survival.exit_status("ending = 'death'", "end_date", closing_date) }} as exit_status,
    {{ cancer_survival.exit_cause("seer.counts_for_only_cancer") }} as cause_if_only_cancer,
    {% if settings.get("cancer_deaths") == "seer" %} {{ cancer_survival.exit_cause("seer.counts_for_one_of_several") }}
    {% else %} cause_if_only_cancer
    {% endif %} as cause_if_one_of_several,
    case
        when coalesce(aged.behaviour, sites.morphology_behaviour) is not null
        then coalesce(aged.behaviour, sites.morphology_behaviour) not in ('0', '1', '2')
        else coalesce(sites.is_malignant_code, true)
    end as is_malignant,
    {{ cancer_survival.verdict(closing_date) }} as verdict
from aged
left join
    {{ ref("int_survival__sites") }} as sites
    on aged.site is not distinct from sites.site
    and nullif(aged.morphology, 'unknown') is not distinct from sites.morphology
left join causes using (cause_id)
left join
    {{ ref("int_survival__seer_causes") }} as seer
    on sites.seer_site = seer.seer_site
    and sites.is_melanoma = seer.is_melanoma
    and causes.cause = seer.cause
