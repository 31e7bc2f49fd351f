{# The life table's settings: empty if there is none, and while dbt parses. #}
{% macro life_table_settings() %}
    {% do return(cancer_survival.settings().get("inputs", {}).get("life_table") or {}) %}
{% endmacro %}

{# The values of the life table's extra keys, in their order, for an alias of audit_survival__records. #}
{% macro population_keys(alias) -%}
    [
        {%- for key in cancer_survival.life_table_settings().get("keys", []) -%}
            {{ alias }}.{{ cancer_survival.identifier(key) }}::varchar,
        {%- endfor -%}
    ]::varchar[]
{%- endmacro %}

{# Such a list as text, as in region=north, after the expression `first`. #}
{% macro population_label(keys, first="null") -%}
    concat_ws(
        ', ',
        {{ first }}
        {%- for key in cancer_survival.life_table_settings().get("keys", []) -%}
            , {{ cancer_survival.literal(key ~ "=") }} || coalesce({{ keys }} [{{ loop.index }}], '(blank)')
        {%- endfor %}
    )
{%- endmacro %}
