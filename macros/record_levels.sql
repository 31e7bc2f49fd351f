{# A record's values, as a list, in the columns that `columns_by_name` gives for the setting named in `name_sql`. #}
{% macro record_levels(name_sql, columns_by_name, records) -%}
    case
        when false
        then []::varchar[]
        {% for name, columns in columns_by_name.items() %}
            when {{ name_sql }} = {{ cancer_survival.literal(name) }}
            then
                [
                    {% for column in columns %}
                        coalesce({{ records }}.{{ cancer_survival.identifier(column) }}::varchar, 'missing'),
                    {% endfor %}
                ]
        {% endfor %}
    end
{%- endmacro %}
