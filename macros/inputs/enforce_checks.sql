{# The gate's post-hook: shows its warnings, and stops the run if it holds a refusal. #}
{% macro enforce_checks() %}
    {% set records = ref("audit_survival__records") %}
    {% if execute %}
        {% set found = run_query("select to_json(refusals), to_json(warnings) from " ~ this).rows[0] %}
        {% set refusals = fromjson(found[0]) %}
        {% if refusals %} {% do cancer_survival.refuse(refusals | join("\n")) %} {% endif %}
        {% do cancer_survival.call_python(
            "survival_try_filters", {"filters": cancer_survival.record_filters(), "records": records | string}
        ) %}
        {% for warning in fromjson(found[1]) %} {% do exceptions.warn(warning) %} {% endfor %}
    {% endif %}
{% endmacro %}
