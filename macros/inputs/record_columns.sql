{# The incidence columns that have a meaning: those that are text, and the events that have dates. #}
{% macro incidence_texts() %}
    {% do return([
        "patient_id", "tumour_id", "sequence_number", "sex", "age", "site", "morphology", "behaviour",
        "basis_of_diagnosis", "reporting_source", "record_status", "vital_status", "cause_of_death", "survival_days",
        "site_group", "age_group", "diagnosis_period",
    ]) %}
{% endmacro %}

{% macro incidence_events() %} {% do return(["birth", "diagnosis", "last_contact", "death"]) %} {% endmacro %}

{# Each analysis's `where`, by its name. #}
{% macro record_filters() %}
    {% set filters = {} %}
    {% for analysis in cancer_survival.settings().analyses if analysis.where %}
        {% do filters.update({analysis.name: analysis.where}) %}
    {% endfor %}
    {% do return(filters) %}
{% endmacro %}

{#
    Checks the settings against the incidence table's header, before any row is read.
    Returns the columns that the records carry along: each one's name there, and its name in the input.
#}
{% macro check_record_columns() %}
    {% set names = cancer_survival.input_columns("incidence") %}
    {% if not names %} {% do return({}) %} {% endif %}
    {% set settings = cancer_survival.settings() %}
    {% set used = settings.columns_used | list %}
    {% for key in (settings.inputs.life_table or {}).get("keys") or [] %}
        {% do used.append(["survival_inputs.life_table.keys", key]) %}
    {% endfor %}
    {% do return(cancer_survival.call_python(
        "survival_check_record_columns", {"names": names, "used": used, "filters": cancer_survival.record_filters()}
    )) %}
{% endmacro %}

{# The audit table's post-hook: tries each `where` on it, before a model that would quote the value it fails on. #}
{% macro try_record_filters() %}
    {% if execute %}
        {% do cancer_survival.call_python(
            "survival_try_filters", {"filters": cancer_survival.record_filters(), "records": this | string}
        ) %}
    {% endif %}
{% endmacro %}

{# The label of the group that a whole number falls in, such as 45-54 or 75+. Each break starts a group. #}
{% macro group_label(value, breaks) %}
    case
        {% for start in breaks | reverse %}
            {% set last = none if loop.first else loop.previtem - 1 %}
            when {{ value }} >= {{ start }}
            then '{{ start }}{{ "+" if last is none else "" if last == start else "-" ~ last }}'
        {% endfor %}
        when {{ value }} < {{ breaks[0] }}
        then '<{{ breaks[0] }}'
    end
{% endmacro %}

{# Whether an input with these columns has the date of an event, in one column or several. #}
{% macro has_date(names, event) %} {% do return(event ~ "_date" in names or event ~ "_year" in names) %} {% endmacro %}

{# Whether the incidence table's vital_status is the only record of deaths, so that a blank one says nothing. #}
{% macro deaths_rest_on_vital_status(names) %}
    {% do return(
        "vital_status" in names
        and not cancer_survival.has_date(names, "death")
        and not cancer_survival.settings().inputs.deaths
    ) %}
{% endmacro %}
