-- One row per row of the incidence input, with the reason why it is left out or the follow-up with which it counts.
-- It is built before the gate, so that the records of a refused run can be inspected.
{{ config(post_hook=after_commit("{{ cancer_survival.try_record_filters() }}")) }}
{% set settings = cancer_survival.settings() %}
{% set incidence = cancer_survival.incidence() %}
{% do cancer_survival.stop_if_unreadable() %}

with
    tumours as not materialized(select * from {{ ref("int_survival__tumours") }}),

    -- Only the few patients with several records need sorting, and reading those twice costs less than storing all.
    repeated as (select * from tumours where is_repeated and verdict != 'not_confirmed'),

    compared as (
        select
            record_id,
            patient_id,
            verdict,
            is_malignant,
            diagnosis_date,
            -- Ties are broken by content, so that the order of the rows does not matter.
            (
                diagnosis_date,
                sequence_number_number,
                try_cast(tumour_id as double),
                tumour_id,
                site,
                morphology,
                behaviour,
                basis,
                sex,
                exact_age,
                site_group,
                age_group,
                diagnosis_period
                {% for name in incidence.carried %}, {{ cancer_survival.identifier("own:" ~ name) }} {% endfor %}
            ) as content,
            row_number() over (
                partition by patient_id, tumour_id, if(patient_id is null or tumour_id is null, content, null)
                order by verdict != 'included', content, record_id
            )
            > 1 as is_duplicate
        from repeated
    ),

    ranked as (
        select
            record_id,
            is_duplicate,
            count(*) filter (where verdict = 'included' and not is_duplicate) over (
                partition by patient_id order by content, record_id rows unbounded preceding
            ) as tumour_order,
            count(*) filter (where verdict = 'included' and not is_duplicate) over patient as patient_tumours,
            count(*) filter (where (is_malignant or verdict = 'included') and not is_duplicate) over patient as cancers,
            min(diagnosis_date) filter (where is_malignant and not is_duplicate) over patient as first_diagnosis_date
        from compared
        window patient as (partition by patient_id)
    ),

    -- In NAACCR's sequence numbers an only cancer is 00, and 01 is the first of several. Others count from a plain 1.
    numbering as (
        select if(bool_or(text in ('1', '1.0')) and min(number) > 0, 2, 1) as lowest_of_several
        from {{ ref("int_survival__values") }}
        where field = 'sequence_number'
    ),

    judged as (
        select
            *,
            verdict = 'included' and is_duplicate is not true as is_included,
            year(diagnosis_date) as diagnosis_year,
            cancers > 1 or sequence_number_number between lowest_of_several and 59 as is_one_of_several
        from tumours
        left join ranked using (record_id)
        cross join numbering
    )

select
    record_id,
    patient_id,
    tumour_id,
    case
        when is_duplicate then 'duplicate' when is_included then 'included' else split_part(verdict, ':', 1)
    end as exclusion_reason,
    nullif(sex, 'unknown')::varchar as sex,
    birth_date,
    diagnosis_date,
    exact_age,
    completed_age as age,
    site_text as site,
    site_group,
    morphology_text as morphology,
    behaviour::varchar as behaviour,
    if(basis in ('death_certificate', 'autopsy'), basis, basis_of_diagnosis_text) as basis_of_diagnosis,
    {% if "age_group" in incidence.names %} age_group
    {% else %} {{ cancer_survival.group_label("judged.completed_age", settings.get("age_breaks", [0])) }}
    {% endif %} as age_group,
    {% if "diagnosis_period" in incidence.names %} diagnosis_period
    {% elif settings.get("period_breaks") %}
        {{ cancer_survival.group_label("judged.diagnosis_year", settings.period_breaks) }}
    {% else %}
        list_transform(range(0, 2100, 5), lambda start:start || '-' || (start + 4))[
            divide(judged.diagnosis_year, 5) + 1
        ]
    {% endif %} as diagnosis_period,
    if(is_included, exit_date, null) as exit_date,
    if(is_included, exit_status, null)::varchar as exit_status,
    if(is_included, if(is_one_of_several, cause_if_one_of_several, cause_if_only_cancer), null)::varchar as exit_cause,
    if(is_included, coalesce(tumour_order, 1), null)::integer as tumour_order,
    coalesce(patient_tumours, is_included::integer)::integer as patient_tumours,
    is_included
    and coalesce(tumour_order, 1) = 1
    and coalesce(diagnosis_date <= first_diagnosis_date, true)
    and coalesce(sequence_number_number not between 2 and 59, true) as is_first_primary,
    has_imputed_date,
    if(is_included or is_duplicate, null, nullif(split_part(verdict, ':', 2), '')) as faulty_column,
    if(is_included, doubtful_column, null) as doubtful_column,
    has_year_only_date,
    coalesce(basis in ('histology', 'cytology', 'microscopic'), false) as is_microscopically_verified,
    {% for name in incidence.carried %}
        judged.{{ cancer_survival.identifier("own:" ~ name) }} as {{ cancer_survival.identifier(name) }},
    {% endfor %}
from judged
