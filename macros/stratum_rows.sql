{#
    Calls a UDF once for each stack of the strata that meet `where`, and gives its rows with their analysis and stratum.
    The UDF takes the stack's options, its strata, and its rows of each of `tables`, such as days.
    With `all_ages`, the age groups are added up first, and are all band 0.
#}
{% macro stratum_rows(function_name, tables, where="subdivision is null", labelled=true, all_ages=false) %}
    {% set strata = ref("int_survival__strata") %}
    {% for first, last in cancer_survival.stratum_batches() %}
        {{ "union all" if not loop.first }}
        (
            with
                strata as not materialized(
                    select * from {{ strata }} where stratum_id between {{ first }} and {{ last }} and {{ where }}
                ),

                stacks as (
                    select
                        stack_id,
                        any_value(options) as options,
                        list(struct_pack(stratum_id, standard_weights := options.standard_weights)) as members
                    from strata
                    group by all
                ),

                {% for name in tables %}
                    {{ name }} as (
                        select stack_id, list(sums) as {{ name }}
                        from
                            {{ cancer_survival.over_all_ages(name) if all_ages else ref("int_survival__" ~ name) }}
                            as sums
                        inner join strata using (stratum_id)
                        where sums.stratum_id between {{ first }} and {{ last }}
                        group by all
                    ),
                {% endfor %}

                results as (
                    select unnest({{ function_name }} (options, members, {{ tables | join(", ") }}), max_depth := 2)
                    from
                        (
                            select *
                            from stacks
                            {% for name in tables %} left join {{ name }} using (stack_id) {% endfor %}
                            -- Always true. A window deals its rows out to the cores a few at a time, so that one core
                            -- can store results while another computes, and few are held in memory.
                            qualify lag(stack_id) over (partition by stack_id) is null
                        )
                )

                {{ cancer_survival.with_labels("results") if labelled else "select * from results" }}
        )
    {% endfor %}
{% endmacro %}

{% macro over_all_ages(name) %}
    {% set times = {"boundary_sums": "first_step, boundaries", "partial_sums": "step"}[name] %}
    (
        select
            stratum_id,
            0 as band_id,
            {{ times }},
            {% if name == "boundary_sums" %} {{ cancer_survival.added_boundary_sums() }}
            {% else %} sum(columns(* exclude (stratum_id, band_id, step)))
            {% endif %}
        from {{ ref("int_survival__" ~ name) }}
        group by stratum_id, {{ times }}
    )
{% endmacro %}

{% macro added_boundary_sums() %}
    sum(columns('^(hazard|squared_hazard|weight|cohort|potential)_\d')), max(columns('^largest_weight_\d'))
{% endmacro %}

{#
    Puts the analysis and stratum before rows that have a stratum_id. The planner cannot tell how many rows a UDF gives,
    and in a join it might hold them all in memory, so the labels come from lists.
#}
{% macro with_labels(rows) %}
    select
        stratum_id,
        labels.analyses[stratum_id] as analysis,
        labels.strata[stratum_id] as stratum,
        {{ rows }}.* exclude (stratum_id)
    from
        {{ rows }},
        (
            select list(analysis order by stratum_id) as analyses, list(stratum order by stratum_id) as strata
            from {{ ref("int_survival__strata") }}
        ) as labels
{% endmacro %}

{# Ranges of stratum_id with about 150,000 intervals each. Lists cannot spill to disk, so this bounds their memory. #}
{% macro stratum_batches() %}
    {% set strata = ref("int_survival__strata") %}
    {% set memory = cancer_survival.run_memory() if execute else {} %}
    {% if "stratum_batches" in memory %} {% do return(memory.stratum_batches) %} {% endif %}
    {% if not execute or flags.EMPTY or load_relation(strata) is none %} {% do return([(1, 2 ** 31 - 1)]) %} {% endif %}
    {% set query %}
        select min(stratum_id), max(stratum_id)
        from (
            select stratum_id, divide(sum(len(options.breaks_months)) over (order by stratum_id), 150000) as batch
            from {{ strata }}
        )
        group by batch
        order by batch
    {% endset %}
    {% do memory.update(stratum_batches=run_query(query).rows) %}
    {% do return(memory.stratum_batches) %}
{% endmacro %}
