{# The gate's post-hook: shows its warnings, and stops the run if it holds a refusal. #}
{% macro enforce_checks() %}
    {% if execute %}
        {% set found = run_query("select to_json(refusals), to_json(warnings) from " ~ this).rows[0] %}
        {% set refusals = fromjson(found[0]) %}
        {% if refusals %} {% do cancer_survival.refuse(refusals | join("\n")) %} {% endif %}
        {% for warning in fromjson(found[1]) %} {% do exceptions.warn(warning) %} {% endfor %}
    {% endif %}
{% endmacro %}
