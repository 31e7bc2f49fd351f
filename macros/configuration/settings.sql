{# A var as the user wrote it, or else the demo's. This works while dbt parses, as `settings` does not. #}
{% macro variable(name) %}
    {% do return(var(name, cancer_survival.demo_variables().get(name) if cancer_survival.is_demo() else none)) %}
{% endmacro %}

{#
    The checked settings, without the survival_ prefix and with defaults filled in: see config/settings.py.
    While dbt parses there is no connection to Python, and every setting is undefined.
#}
{% macro settings() %}
    {% if not execute %} {% do return({}) %} {% endif %}
    {% do cancer_survival.check_plugin() %}
    {% set variables = {} %}
    {% for name in cancer_survival.call_python("survival_variable_names") %}
        {% do variables.update({name: cancer_survival.variable(name)}) %}
    {% endfor %}
    {% do return(cancer_survival.call_python("survival_settings", {"variables": variables})) %}
{% endmacro %}
