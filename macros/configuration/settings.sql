{# A var as the user wrote it, or else the demo's. This works while dbt parses, as `settings` does not. #}
{% macro variable(name) %}
    {% set value = var(name, cancer_survival.demo_variables().get(name) if cancer_survival.is_demo() else none) %}
    {% do return(value if value is string else cancer_survival.rendered(value)) %}
{% endmacro %}

{#
    dbt renders a var that is text, but not the text inside a list or mapping. Here that is rendered too, if it has
    Jinja that names something of dbt's. Other braces may be part of a code or a label, and stay as they are.
#}
{% macro rendered(value) %}
    {% set pattern = "(?s)\\{[%{].*(var\\s*\\(|(target|modules)\\.|run_started_at|project_name)" %}
    {% if not modules.re.search(pattern, value | string) %} {% do return(value) %}
    {% elif value is string %} {% do return(render(value)) %}
    {% elif value is mapping %}
        {% set result = {} %}
        {% for key, item in value.items() %}
            {% do result.update({cancer_survival.rendered(key): cancer_survival.rendered(item)}) %}
        {% endfor %}
    {% else %}
        {% set result = [] %}
        {% for item in value %} {% do result.append(cancer_survival.rendered(item)) %}
        {% endfor %}
    {% endif %}
    {% do return(result) %}
{% endmacro %}

{#
    The checked settings, without the survival_ prefix and with defaults filled in: see config/settings.py.
    While dbt parses there is no connection to Python, and every setting is undefined.
    All models share the one mapping, so none may change it.
#}
{% macro settings() %}
    {% if not execute %} {% do return({}) %} {% endif %}
    {% set memory = cancer_survival.run_memory() %}
    {% if "settings" not in memory %}
        {% do cancer_survival.check_plugin() %}
        {% set variables = {} %}
        {% for name in cancer_survival.call_python("survival_variable_names") %}
            {% do variables.update({name: cancer_survival.variable(name)}) %}
        {% endfor %}
        {% do memory.update(settings=cancer_survival.call_python("survival_settings", {"variables": variables}, as_yaml=true)) %}
    {% endif %}
    {% do return(memory.settings) %}
{% endmacro %}
