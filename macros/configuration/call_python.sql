{#
    Calls a Python function declared with @macro_udf, and stops the run if it refuses. Only under `execute`.
    With `once`, the same call later in the run gets the same answer, which no caller may change.
    Arguments that a user wrote go `as_yaml`, which keeps dates and keys that are not text, but is slower than JSON.
#}
{% macro call_python(function_name, arguments={}, once=false, as_yaml=false) %}
    {% set memory = cancer_survival.run_memory() if once else {} %}
    {% set key = function_name ~ arguments if once else "" %}
    {% if key not in memory %}
        {% set text = "---\n" ~ toyaml(arguments) if as_yaml else tojson(arguments) %}
        {% set query = "select " ~ function_name ~ "(" ~ cancer_survival.literal(text) ~ ")" %}
        {% do memory.update({key: fromjson(cancer_survival.send(query).fetchall()[0][0])}) %}
    {% endif %}
    {% if "refusal" in memory[key] %} {% do cancer_survival.refuse(memory[key].refusal) %} {% endif %}
    {% do return(memory[key].value) %}
{% endmacro %}

{# Stops the run with a message for the user. #}
{% macro refuse(message) %} {% do exceptions.raise_compiler_error(message) %} {% endmacro %}
