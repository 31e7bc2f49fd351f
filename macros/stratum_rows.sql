{#
    Calls a UDF once for each stratum that meets `where`, and gives its rows beside stratum_id, analysis and stratum.
    The UDF takes the stratum's options, and then its rows of each of `tables` as a list: intervals, days or both.
#}
{% macro stratum_rows(function_name, tables=["intervals", "days"], where="subdivision is null") %}
    with
        strata as (
            select stratum_id, analysis, stratum, options from {{ ref("int_survival__strata") }} where {{ where }}
        )
        {% for name in tables %}
            ,
            {{ name }} as (
                select stratum_id, list(sums) as {{ name }}
                from {{ ref("int_survival__" ~ name) }} as sums
                semi join strata using (stratum_id)
                group by all
            )
        {% endfor %}

    select
        stratum_id, analysis, stratum, unnest({{ function_name }} (options, {{ tables | join(", ") }}), max_depth := 2)
    from strata
    {% for name in tables %} left join {{ name }} using (stratum_id) {% endfor %}
{% endmacro %}
