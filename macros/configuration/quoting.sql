{# Every value from the configuration or the data enters SQL through one of these. #}
{% macro literal(value) -%}
    {%- if value is none -%} null
    {%- elif value is boolean or value is number -%} {{ value }}
    {%- elif value is string -%} {{ "'" ~ value.replace("'", "''") ~ "'" }}
    {%- else -%} {{ exceptions.raise_compiler_error("Not a SQL literal: " ~ value) }}
    {%- endif -%}
{%- endmacro %}

{% macro identifier(name) -%} {{ '"' ~ name.replace('"', '""') ~ '"' }} {%- endmacro %}

{# A query with one row for each mapping in `rows`. `types` maps each column to its SQL type. #}
{% macro rows_as_table(rows, types) -%}
    select
        unnest(
            from_json({{ cancer_survival.literal(tojson(rows)) }}, {{ cancer_survival.literal(tojson([types])) }}),
            max_depth := 2
        )
{%- endmacro %}
