{# The three steps of reading an input of records. Their SQL follows from its header: see inputs/queries.py. #}
{% macro input_query(name, step, tables) %}
    {% set inputs = cancer_survival.input_settings() %}
    {% if execute %}
        {{ cancer_survival.call_python("survival_input_query", {"inputs": inputs, "name": name, "step": step, "tables": tables}) }}
    {% endif %}
{% endmacro %}

{# A model that uses this needs the post-hook `discard_input_copies`. #}
{% macro staged(name) %}
    {% if execute %}
        {% set inputs = cancer_survival.input_settings() %}
        {% set is_large = cancer_survival.call_python("survival_may_be_large", {"inputs": inputs}, once=true) %}
        {% do cancer_survival.run_memory().update(is_large=is_large) %}
    {% endif %}
    {{ cancer_survival.input_query(name, "staged", {}) }}
{% endmacro %}

{% macro distinct_values(name) %}
    {{ cancer_survival.input_query(name, "distinct_values", {"table": ref("stg_survival__" ~ name).render()}) }}
{% endmacro %}

{# The input's rows with the meanings of these fields, or of all. #}
{% macro understood(name, fields=none) %}
    {% set tables = {"table": ref("stg_survival__" ~ name).render(), "values": ref("int_survival__values").render()} %}
    {{ cancer_survival.input_query(name, "understood", dict(tables, wanted=fields)) }}
{% endmacro %}

{# A post-hook: deletes the converted copies of an input's files, which hold patient data. #}
{% macro discard_input_copies(name) %}
    {% if execute %} {% do cancer_survival.call_python("survival_discard_copies", {"name": name}) %} {% endif %}
{% endmacro %}
