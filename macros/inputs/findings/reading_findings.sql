{# What the reading of the inputs had to assume or rename. #}
{% macro reading_findings() %}
    {% set warnings = [] %}
    {% if execute %}
        {% set inputs = cancer_survival.settings().inputs %}
        {% do warnings.extend(cancer_survival.call_python("survival_reading_warnings", {"inputs": inputs})) %}
    {% endif %}
    {% for alias, name in cancer_survival.check_record_columns().items() if alias != name %}
        {% do warnings.append(
            'survival_inputs.incidence: the package derives a column "' ~ name ~ '", so yours is called "' ~ alias
            ~ '". Rename it with `columns`, or leave it out by mapping it to null.'
        ) %}
    {% endfor %}
    select 5, false, unnest(from_json({{ cancer_survival.literal(tojson(warnings)) }}, '["varchar"]'))
{% endmacro %}
