{# The rows of these measures, the loss-adjusted ones too, with their labels and notes as text. #}
{% macro estimate_rows(measures, where="subdivision is null") %}
    with
        estimates as not materialized(
            select *
            from
                (
                    select *
                    from {{ ref("int_survival__estimates") }}
                    {% if "survival" in measures or "quantile" in measures %}
                        union all by name
                        select * exclude (analysis, stratum, subdivision, factor, level, actuarial, fallback)
                        from {{ ref("int_survival__loss_adjusted") }}
                        where factor is null
                    {% endif %}
                )
            where measure in ('{{ measures | join("', '") }}')
        )

    select
        stratum_id,
        analysis,
        stratum,
        measure::varchar as measure,
        method::varchar as method,
        standardisation::varchar as standardisation,
        cause::varchar as cause,
        estimates.* exclude (stratum_id, measure, method, standardisation, cause, flags) replace (
            at_risk::bigint as at_risk
        ),
        reliability_note
    from estimates
    inner join {{ ref("int_survival__strata") }} using (stratum_id)
    left join {{ cancer_survival.notes_of("estimates") }} using (flags)
    where {{ where }}
{% endmacro %}

{# The `reliability_note` that each value of a relation's `flags` stands for. #}
{% macro notes_of(relation) %}
    (select unnest(survival_note_rows(list(flags)), max_depth := 2) from (select distinct flags from {{ relation }}))
{% endmacro %}
