{#
    Runs SQL, and returns the cursor that holds its rows. `run_query` and `statement` would make an agate table of
    every answer, which takes longer than most of these queries.
#}
{% macro send(sql, in_transaction=false) %} {% do return(adapter.add_query(sql, in_transaction)[1]) %} {% endmacro %}

{# A mapping that lasts for one dbt command. `graph` is the one thing that all models share. Only under `execute`. #}
{% macro run_memory() %}
    {% if graph.get("survival_memory", {}).get("invocation_id") != invocation_id %}
        {% do graph.update(survival_memory={"invocation_id": invocation_id}) %}
    {% endif %}
    {% do return(graph.survival_memory) %}
{% endmacro %}

{#
    What a schema held when this command first built in it, by name in lower case. Each relation has its `type`, and
    a table without rows also its `shape`, as `contract_shape` gives it.
#}
{% macro found_in(database, schema) %}
    {% set memory = cancer_survival.run_memory() %}
    {% set key = "found in " ~ database ~ "." ~ schema %}
    {% if key not in memory %}
        {% set here %}
            lower(database_name) = lower({{ cancer_survival.literal(database) }})
            and lower(schema_name) = lower({{ cancer_survival.literal(schema) }})
        {% endset %}
        {% set query %}
            with columns as (
                select
                    table_oid,
                    list([column_name, lower(data_type), coalesce(comment, '')] order by column_index) as columns
                from duckdb_columns()
                where {{ here }}
                group by all
            )
            select
                lower(table_name),
                {'type': 'table', 'shape': if(estimated_size = 0, [[coalesce(comment, '')]] || columns, null)}
            from duckdb_tables() inner join columns using (table_oid)
            where {{ here }}
            union all
            select lower(view_name), {'type': 'view', 'shape': null} from duckdb_views() where {{ here }}
        {% endset %}
        {% do memory.update({key: dict(cancer_survival.send(query).fetchall())}) %}
    {% endif %}
    {% do return(memory[key]) %}
{% endmacro %}
