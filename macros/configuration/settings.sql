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
    {# A model may ask many times, and `model` is the one thing that lasts from one macro call to the next. #}
    {% set memory = model if model is mapping else {} %}
    {% if "survival_settings" not in memory %}
        {% do cancer_survival.check_plugin() %}
        {% set variables = {} %}
        {% for name in cancer_survival.call_python("survival_variable_names") %}
            {% do variables.update({name: cancer_survival.variable(name)}) %}
        {% endfor %}
        {% do memory.update(survival_settings=cancer_survival.call_python("survival_settings", {"variables": variables})) %}
    {% endif %}
    {% do return(memory.survival_settings) %}
{% endmacro %}
