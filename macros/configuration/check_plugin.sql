{# Stops the run unless the Python plugin is loaded, and is of the same version as these models. #}
{% macro check_plugin() %}
    {% set package_version = "0.1.0" %}
    {% set plugin_version = cancer_survival.send("select getvariable('survival_plugin_version')::varchar").fetchall()[0][0] %}
    {% if plugin_version is none %}
        {% do cancer_survival.refuse(
            "The cancer_survival plugin is not in the dbt profile. Install the Python package cancer-survival "
            ~ package_version ~ " beside dbt, and add this to the target \"" ~ target.name ~ "\" in profiles.yml:\n"
            ~ "plugins: [{module: cancer_survival.plugin}]"
        ) %}
    {% elif plugin_version != package_version %}
        {% do cancer_survival.refuse(
            "The dbt package cancer_survival is version " ~ package_version ~ ", but its Python plugin is version "
            ~ plugin_version ~ ". Install the same version of both. In a project made by `cancer-survival init`, "
            ~ "run `cancer-survival refresh`; otherwise correct packages.yml and run `dbt deps`."
        ) %}
    {% endif %}
{% endmacro %}
