{# The statements that make a relation with its contract's columns, in their order. Without a query it has no rows. #}
{% macro under_contract(create, name, query) %}
    {% set columns = model["columns"].values() %}
    {% set promised %}
        select {% for column in columns %} null::{{ column["data_type"] }} as "{{ column["name"] }}", {% endfor %}
    {% endset %}
    {% if query is none %} {% do return([create ~ promised ~ " limit 0"]) %} {% endif %}

    {% set listed = '"' ~ columns | join('", "', attribute="name") ~ '"' %}
    {% set check %}
        select error('This model has an enforced contract that failed: it lists no ' || column_name || ' ' || column_type)
        from (describe {{ name }}) as made
        anti join (describe {{ promised }}) as promised using (column_name, column_type)
    {% endset %}
    {% do return([create ~ "select " ~ listed ~ ", * exclude (" ~ listed ~ ") from (\n" ~ query ~ "\n)", check]) %}
{% endmacro %}

{# The model's description, and then each column's name, type and description, as the warehouse should store them. #}
{% macro contract_shape() %}
    {% set shape = [[model["description"] if config.persist_relation_docs() else ""]] %}
    {% set is_described = config.persist_column_docs() %}
    {% for column in model["columns"].values() %}
        {% do shape.append([column["name"], column["data_type"], column["description"] if is_described else ""]) %}
    {% endfor %}
    {% do return(shape) %}
{% endmacro %}

{# The statements that store the descriptions of a model and its columns. They are the package's own text. #}
{% macro comments(kind, name) %}
    {% set shape = cancer_survival.contract_shape() %}
    {% set statements = [] %}
    {% for each in shape if each[-1] %}
        {% set subject = kind ~ " " ~ name if each is sameas shape[0] else "column " ~ name ~ '."' ~ each[0] ~ '"' %}
        {% do statements.append("comment on " ~ subject ~ " is '" ~ each[-1] | replace("'", "''") ~ "'") %}
    {% endfor %}
    {% do return(statements) %}
{% endmacro %}
