{#
    The statements that store a query with its identifiers uncompressed. DuckDB would try a dictionary on them, which
    never helps and triples their time. `describe` leaves out collations, so a table with any is stored as usual.
    The query is planned twice, which pays only if the inputs are large: see `staged`.
#}
{% macro with_plain_identifiers(create, name, query) %}
    {% set enclosed = "(\n" ~ query ~ "\n)" %}
    {% set look %}
        create or replace temporary table survival_shape as from {{ enclosed }} limit 0;
        select column_name, column_type
        from (describe temp.survival_shape)
        where not exists (from duckdb_tables() where temporary and contains(sql, ' COLLATE '))
    {% endset %}
    {% set columns = [] %}
    {% for column, type in cancer_survival.send(look).fetchall() %}
        {% set is_plain = column.removeprefix("written:") in ("patient_id", "tumour_id") %}
        {% do columns.append(
            cancer_survival.identifier(column) ~ " " ~ type ~ (" using compression uncompressed" if is_plain else "")
        ) %}
    {% endfor %}
    {% if not columns %} {% do return([create ~ enclosed]) %} {% endif %}
    {% do return([
        "create or replace table " ~ name ~ " (" ~ columns | join(", ") ~ ")", "insert into " ~ name ~ " by name " ~ enclosed
    ]) %}
{% endmacro %}
