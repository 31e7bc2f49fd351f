{# Calls a Python function declared with @macro_udf, and stops the run if it refuses. Only under `execute`. #}
{% macro call_python(function_name, arguments={}) %}
    {% set query = "select " ~ function_name ~ "(" ~ cancer_survival.literal(toyaml(arguments)) ~ ")" %}
    {% set answer = fromjson(run_query(query).rows[0][0]) %}
    {% if "refusal" in answer %} {% do cancer_survival.refuse(answer.refusal) %} {% endif %}
    {% do return(answer.value) %}
{% endmacro %}

{# Stops the run with a message for the user. #}
{% macro refuse(message) %} {% do exceptions.raise_compiler_error(message) %} {% endmacro %}
