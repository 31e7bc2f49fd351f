{#
    Tests the difference between two published survival rates. Each is {rate, standard_error} or {rate, survivors}.
    Run it with `dbt run-operation`, or call it from a model and use the mapping that it returns.
#}
{% macro compare_published_rates(first=none, second=none) %}
    {% if not execute %} {% do return({}) %} {% endif %}
    {% set result = cancer_survival.call_python("survival_compare_published", {"first": first, "second": second}, as_yaml=true) %}
    {% for name, value in result.items() %} {% do log("%s: %.4g" | format(name, value), info=true) %} {% endfor %}
    {% do return(result) %}
{% endmacro %}
