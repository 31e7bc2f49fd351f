{#
    The first reason to leave out a record of int_survival__tumours, or 'included'.
    Where the reason is an error in the data, a colon and the column at fault follow it.
#}
{% macro verdict(closing_date) %}
    {% set is_active = cancer_survival.settings().get("follow_up") == "active" %}
    {% set needs_follow_up = is_active or cancer_survival.deaths_rest_on_vital_status() %}
    case
        when {{ cancer_survival.is_unconfirmed() }}
        then 'not_confirmed'
        when patient_id is null
        then 'missing_patient_id:incidence.patient_id'
        when diagnosis_date is null
        then 'invalid_date:incidence.diagnosis_date'
        when exact_age is null and not has_birth_date and age_text is not null
        then 'invalid_date:incidence.age'
        when exact_age is null or exact_age >= 126
        then 'invalid_date:incidence.birth_date'
        {% if cancer_survival.incidence().duration %}
            -- A case that was found at death has no survival time to state.
            when basis in ('death_certificate', 'autopsy') and death_latest is null then basis || '_only'
        {% endif %}
        when death_column is not null and death_latest is null
        then 'invalid_date:' || death_column
        when loss_column is not null and loss_latest is null
        then 'invalid_date:' || loss_column
        when {{ is_active }} and alive_column is not null and ending is null
        then 'invalid_date:' || alive_column
        when sex is null or sex not in ('male', 'female')
        then 'unknown_sex:incidence.sex'
        when basis = 'death_certificate'
        then 'death_certificate_only'
        when basis = 'autopsy'
        then 'autopsy_only'
        when not is_malignant
        then 'not_malignant'
        when diagnosis_date > {{ closing_date }}
        then 'diagnosed_after_closing'
        when birth_earliest > written_latest
        then 'date_order:incidence.birth_date'
        when death_latest < diagnosis_earliest
        then 'date_order:' || death_column
        when loss_latest < diagnosis_earliest
        then 'date_order:' || loss_column
        when not is_in_order
        then 'date_order:' || coalesce(alive_column::varchar, 'incidence.last_contact_date')
        when death_earliest > death_latest
        then 'conflicting_deaths:' || death_column
        when not has_follow_up and ({{ needs_follow_up }} or vital_status is not null)
        then 'unknown_vital_status:incidence.vital_status'
        else 'included'
    end
{% endmacro %}

{# Whether the registry itself has not accepted a record, so that nothing in it counts. #}
{% macro is_unconfirmed() -%}
    coalesce(record_status in ('pending', 'deleted') or obsolete_flag = 'obsolete', false)
{%- endmacro %}

{# Whether the incidence table's vital_status is the only record of deaths, so that a blank one says nothing. #}
{% macro deaths_rest_on_vital_status() %}
    {% set incidence = cancer_survival.incidence() %}
    {% do return(
        "vital_status" in incidence.names
        and "death" not in incidence.events
        and not cancer_survival.settings().inputs.deaths
    ) %}
{% endmacro %}
