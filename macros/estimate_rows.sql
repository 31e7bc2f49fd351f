{# The rows of these measures, the loss-adjusted ones too, with their labels as text. #}
{% macro estimate_rows(measures, where="subdivision is null") %}
    {% set adjusted = ref("int_survival__loss_adjusted") %}
    select
        stratum_id,
        analysis,
        stratum,
        labels.* exclude (label),
        estimates.* exclude (stratum_id, label) replace (at_risk::bigint as at_risk)
    from
        (
            select *
            from {{ ref("int_survival__estimates") }}
            {% if cancer_survival.is_asked_for("loss_adjusted_by") %}
                union all by name
                select * exclude (analysis, stratum, subdivision, factor, level, actuarial, fallback)
                from {{ adjusted }}
                where factor is null
            {% endif %}
        ) as estimates
    inner join {{ ref("int_survival__labels") }} as labels using (label)
    inner join {{ ref("int_survival__strata") }} using (stratum_id)
    where measure in ('{{ measures | join("', '") }}') and {{ where }}
{% endmacro %}
