-- One row per record, with its dates imputed, its age, its exit, and the first fault that it has on its own.
{{ config(materialized="view") }}
{% set settings = cancer_survival.settings() %}
{% set closing_date = cancer_survival.literal(settings.get("closing_date")) ~ "::date" %}

with
    dated as (
        select
            *,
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
            if(try_cast(age as double) between 0 and 125, try_cast(age as double), null) as recorded_age
        from {{ ref("int_survival__spans") }}
    ),

    aged as (
        select
            *,
            {{ cancer_survival.days_in_years("diagnosis_date - birth_date") }} as dated_age,
            case
                when birth_date is null
                then recorded_age + if(recorded_age = floor(recorded_age), 0.5, 0)
                when not has_imputed_age
                then dated_age
                -- A recorded age outranks imputed dates.
                when recorded_age is not null
                then least(greatest(dated_age, floor(recorded_age)), floor(recorded_age) + 0.999)
                -- Two midpoints often meet on the birthday, which years of 365.25 days can fall just short of.
                else greatest(dated_age, date_sub('year', birth_date, diagnosis_date))
            end as exact_age
        from dated
    )

select
    aged.* exclude (site_group, basis_of_diagnosis, behaviour),
    coalesce(aged.site_group, sites.site_group) as site_group,
    coalesce(aged.behaviour, sites.morphology_behaviour) as behaviour,
    if(reporting_source in ('death_certificate', 'autopsy'), reporting_source, aged.basis_of_diagnosis) as basis,
    has_imputed_age or coalesce(end_earliest < end_latest, false) as has_imputed_date,
    least(end_date, {{ closing_date }}) as exit_date,
    {{ cancer_survival.exit_status("ending = 'death'", "end_date", closing_date) }} as exit_status,
    case
        when exit_status != 'died'
        then null
        when cause_of_death in ('cancer', 'other')
        then cause_of_death
        when causes.category is null or causes.category = 'R99'
        then 'unknown'
        when causes.category = sites.category or causes.cause_group = sites.cause_group
        then 'cancer'
        when
            causes.is_malignant_code
            and ({{ settings.get("cancer_deaths") == "any_cancer" }} or sites.site_group is null)
        then 'cancer'
        else 'other'
    end as exit_cause,
    case
        when coalesce(aged.behaviour, sites.morphology_behaviour) is not null
        then coalesce(aged.behaviour, sites.morphology_behaviour) not in ('0', '1', '2')
        else coalesce(sites.is_malignant_code or sites.category not like 'D%', true)
    end as is_malignant,
    {{ cancer_survival.verdict(closing_date) }} as verdict
from aged
left join
    {{ ref("int_survival__sites") }} as sites
    on aged.site is not distinct from sites.site
    and aged.morphology is not distinct from sites.morphology
left join
    (select * from {{ ref("int_survival__sites") }} where morphology is null) as causes
    on aged.cause_of_death = causes.site
