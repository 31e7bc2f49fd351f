{#
    Calls a UDF once for each stratum that meets `where`, and gives its rows beside stratum_id, analysis and stratum.
    The UDF takes the stratum's options, and then its rows of each of `tables` as a list: intervals, days or both.
#}
{% macro stratum_rows(function_name, tables=["intervals", "days"], where="subdivision is null") %}
    {% for first, last in cancer_survival.stratum_batches() %}
        {{ "union all" if not loop.first }}
        select
            stratum_id,
            analysis,
            stratum,
            unnest({{ function_name }} (options, {{ tables | join(", ") }}), max_depth := 2)
        from {{ ref("int_survival__strata") }}
        {% for name in tables %}
            left join
                (
                    select stratum_id, list(sums) as {{ name }}
                    from {{ ref("int_survival__" ~ name) }} as sums
                    where
                        stratum_id between {{ first }} and {{ last }}
                        and stratum_id in (select stratum_id from {{ ref("int_survival__strata") }} where {{ where }})
                    group by all
                ) using (stratum_id)
        {% endfor %}
        where stratum_id between {{ first }} and {{ last }} and {{ where }}
    {% endfor %}
{% endmacro %}

{# Ranges of stratum_id with about 50,000 intervals each. Lists cannot spill to disk, so this bounds their memory. #}
{% macro stratum_batches() %}
    {% set strata = ref("int_survival__strata") %}
    {% if not execute or load_relation(strata) is none %} {% do return([(0, 0)]) %} {% endif %}
    {% set query %}
        select min(stratum_id), max(stratum_id)
        from (
            select stratum_id, divide(sum(len(options.breaks_months)) over (order by stratum_id), 50000) as batch
            from {{ strata }}
        )
        group by batch
        order by batch
    {% endset %}
    {% do return(run_query(query).rows) %}
{% endmacro %}
