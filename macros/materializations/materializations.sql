{#
    dbt's `table` and `view` build under another name, then rename twice and drop, each after a look-up.
    DuckDB replaces a relation atomically, so these two do the same work in one call.
#}
{% materialization survival_table, adapter = "duckdb" %}
    {% if cancer_survival.has_rare_config() %} {% do return(dbt.materialization_table_duckdb()) %} {% endif %}
    {% do return(cancer_survival.replace_relation("table")) %}
{% endmaterialization %}

{% materialization survival_view, adapter = "duckdb" %}
    {% if cancer_survival.has_rare_config() %} {% do return(dbt.materialization_view_default()) %} {% endif %}
    {% do return(cancer_survival.replace_relation("view")) %}
{% endmaterialization %}

{# Whether the model is configured with something that is left to dbt's own materializations. #}
{% macro has_rare_config() %}
    {% set names = [
        "grants", "indexes", "sql_header", "table_properties", "partitioned_by", "partition_by", "sorted_by", "sort_by"
    ] %}
    {% set configured = model["config"] %}
    {% for name in names if name in configured and configured[name] %} {% do return(true) %} {% endfor %}
    {% do return(model["constraints"] or model["columns"].values() | selectattr("constraints") | list) %}
{% endmacro %}

{# Builds the model. A failure, in a hook too, changes nothing. #}
{% macro replace_relation(kind) %}
    {% set relation = this.incorporate(type=kind) %}
    {% set name = relation.render() %}
    {% set existing = cancer_survival.found_in(this.database, this.schema).get(this.identifier | lower) %}
    {% set only_for = model["config"]["meta"].get("only_for") %}
    {% set is_wanted = not only_for or cancer_survival.is_asked_for(only_for) %}
    {% set has_contract = model["config"]["contract"]["enforced"] %}
    {% set is_kept = is_wanted or has_contract %}

    {# `--empty` empties what a model refers to, but not files, constants or the one row of a sum. #}
    {% set query = "from (\n" ~ sql ~ "\n) limit 0" if flags.EMPTY else sql %}
    {% set statements = [] %}
    {% if existing and (existing["type"] != kind or not is_kept) %}
        {% do statements.append("drop " ~ existing["type"] ~ " if exists " ~ name) %}
        {% do adapter.cache_dropped(this) %}
    {% endif %}
    {% if is_wanted or has_contract and (statements or not existing or existing["shape"] != cancer_survival.contract_shape()) %}
        {% set create = "create or replace " ~ kind ~ " " ~ name ~ " as " %}
        {% if has_contract %}
            {% do statements.extend(cancer_survival.under_contract(create, name, query if is_wanted else none)) %}
        {% elif model["config"]["meta"].get("has_identifiers") and cancer_survival.run_memory().get("is_large") and kind == "table" and not pre_hooks %}
            {% do statements.extend(cancer_survival.with_plain_identifiers(create, name, query)) %}
        {% else %} {% do statements.append(create ~ "(\n" ~ query ~ "\n)") %}
        {% endif %}
        {% if model["config"]["persist_docs"] %}
            {% do statements.extend(cancer_survival.comments(kind, name)) %}
        {% endif %}
    {% endif %}

    {% if not statements %} {% do store_raw_result("main", message="not asked for", code=none, rows_affected=none) %}
    {% elif is_wanted and (pre_hooks or post_hooks) %}
        {% do run_hooks(pre_hooks, inside_transaction=false) %}
        {% do run_hooks(pre_hooks) %}
        {% do cancer_survival.run_main(statements, in_transaction=true) %}
        {% do run_hooks(post_hooks) %}
        {% do adapter.commit() %}
        {% do run_hooks(post_hooks, inside_transaction=false) %}
    {% else %}
        {# After an error, dbt closes the connection, and that rolls the transaction back. #}
        {% do cancer_survival.run_main(["begin"] + statements + ["commit"] if statements | length > 1 else statements) %}
    {% endif %}
    {% do return({"relations": [relation] if is_kept else []}) %}
{% endmacro %}

{# What dbt's `statement("main")` does: write the script to target/run, run it, and report the rows made. #}
{% macro run_main(statements, in_transaction=false) %}
    {% set script = statements | join(";\n") %}
    {% do write(script) %}
    {% set rows = cancer_survival.send(script, in_transaction).rowcount %}
    {% do store_raw_result("main", message="OK " ~ rows if rows >= 0 else "OK", code=none, rows_affected=rows if rows >= 0 else none) %}
{% endmacro %}

{#
    A model with `meta: {only_for: NAME}` runs only if NAME is given, as a var without its prefix or as a setting of
    any analysis. Otherwise a result table is made empty from its contract, unless it is so already, and any other
    model is not made at all.
#}
{% macro is_asked_for(name) %}
    {% if not execute %} {% do return(false) %} {% endif %}
    {% set settings = cancer_survival.settings() %}
    {% if name in settings %} {% do return(true if settings[name] else false) %} {% endif %}
    {% if name not in settings.analyses[0] %}
        {% do cancer_survival.refuse("only_for: there is no setting " ~ name) %}
    {% endif %}
    {% do return(settings.analyses | selectattr(name) | list | length > 0) %}
{% endmacro %}
