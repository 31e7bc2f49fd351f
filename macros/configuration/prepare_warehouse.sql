{# The first model's hook. #}
{% macro prepare_warehouse() %}
    {% if execute %}
        {% set models = graph.nodes.values() | selectattr("package_name", "eq", "cancer_survival") | selectattr("resource_type", "eq", "model") | list %}
        {% do cancer_survival.call_python("survival_prepare_retry") %}
        {% do cancer_survival.load_seeds(models) %}
        {% do cancer_survival.drop_former_models(models) %}
    {% endif %}
{% endmacro %}

{#
    Loads the seeds that `models` read and that this command does not, so that `dbt run` needs no `dbt seed`.
    The package's seeds are always loaded, as they change with its version; a user's only if it is missing.
#}
{% macro load_seeds(models) %}
    {% set parents = models | sum(attribute="depends_on.nodes", start=[]) | unique %}
    {% for id in parents if id.startswith("seed.") and id not in selected_resources %}
        {% set seed = graph.nodes[id] %}
        {% if seed.package_name == "cancer_survival" or not adapter.get_relation(seed.database, seed.schema, seed.alias) %}
            {% set table = api.Relation.create(seed.database, seed.schema, seed.alias, type="table") %}
            {% set query %}
                create schema if not exists {{ table.without_identifier() }};
                create or replace table {{ table }} as
                from read_csv(
                    {{ cancer_survival.literal(adapter.get_seed_file_path(seed)) }},
                    {% for name, type in seed.config.column_types.items() %}
                        {{ "types = {" if loop.first }}
                        {{ cancer_survival.literal(name) }}: {{ cancer_survival.literal(type) }},
                        {{ "}," if loop.last }}
                    {% endfor %}
                    header = true,
                    delim = {{ cancer_survival.literal(seed.config.delimiter) }},
                    nullstr = ['', 'null', 'NULL', 'Null']
                )
            {% endset %}
            {% do cancer_survival.send(query) %}
            {% do adapter.cache_added(table) %}
        {% endif %}
    {% endfor %}
{% endmacro %}

{#
    Drops what a released version stored under a name that no model has now, and the backups that it left when it was
    killed. Much of that is patient data.
#}
{% macro drop_former_models(models) %}
    {% set released = cancer_survival.former_models() %}
    {% set in_use = graph.nodes.values() | map(attribute="alias") | map("lower") | list %}
    {% set ours = released + models | map(attribute="alias") | list %}
    {% for place in models | unique(attribute="schema") %}
        {% for name, found in cancer_survival.found_in(place.database, place.schema).items() %}
            {% if name not in in_use and name.removesuffix("__dbt_backup") in ours %}
                {% do adapter.drop_relation(api.Relation.create(place.database, place.schema, name, found.type)) %}
            {% endif %}
        {% endfor %}
    {% endfor %}
{% endmacro %}
