{# The model or source behind an input, or none for a file. dbt learns of the dependency here, while it parses. #}
{% macro input_relation(name) %}
    {% set inputs = cancer_survival.variable("survival_inputs") %}
    {% set given = inputs[name] if inputs is mapping and inputs[name] is mapping else {} %}
    {% if given.model is string %} {% do return(ref(given.model)) %}
    {% elif given.table is string and "." in given.table %} {% do return(source("survival_" ~ name, name)) %}
    {% endif %}
    {% do return(none) %}
{% endmacro %}

{# The files or the table of an input, each with its columns: see inputs/reading.py. #}
{% macro input_parts(name, headers_only=false) %}
    {% set relation = cancer_survival.input_relation(name) %}
    {% set source = cancer_survival.settings().get("inputs", {}).get(name) %}
    {% if not source %} {% do return([]) %} {% endif %}

    {% set types = [] %}
    {% if relation is not none %}
        {% for column in run_query(cancer_survival.columns_query(relation)) %}
            {% do types.append(column | list) %}
        {% endfor %}
        {% if not types and source.model and flags.WHICH not in ("run", "build") %}
            {# dbt is only compiling, and has yet to build the model. #}
            {% do return([]) %}
        {% elif not types %}
            {% do cancer_survival.refuse(
                "survival_inputs." ~ name ~ ": the warehouse has no " ~ (source.table or source.model) ~ ". "
                ~ ("Correct the name." if source.table else "Run dbt build, and do not make it ephemeral.")
            ) %}
        {% endif %}
    {% endif %}
    {% do return(cancer_survival.call_python("survival_input_parts", {
        "name": name,
        "source": source,
        "relation": relation | string if types else none,
        "types": types,
        "headers_only": headers_only,
    })) %}
{% endmacro %}

{# Unlike dbt's own look-up, this ignores letter case, as DuckDB does. #}
{% macro columns_query(relation) %}
    select column_name, data_type
    from duckdb_columns()
    where
        lower(concat_ws('.', database_name, schema_name, table_name))
        = lower({{ cancer_survival.literal([relation.database, relation.schema, relation.identifier] | join(".")) }})
    order by column_index
{% endmacro %}

{% macro column_names(parts) %}
    {% do return(parts | sum(attribute="columns", start=[]) | map(attribute="name") | unique | list) %}
{% endmacro %}

{# Our names for the columns that an input has. #}
{% macro input_columns(name) %}
    {% do return(cancer_survival.column_names(cancer_survival.input_parts(name, headers_only=true))) %}
{% endmacro %}

{# A post-hook: deletes the converted copies of an input's files, which hold patient data. #}
{% macro discard_input_copies(name) %}
    {% if execute %} {% do cancer_survival.call_python("survival_discard_copies", {"name": name}) %} {% endif %}
{% endmacro %}
