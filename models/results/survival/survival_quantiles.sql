-- One row per stratum, method and quartile, read off the unstandardised curve: for Kaplan-Meier, off its daily steps.
with
    strata as (
        select stratum_id, stack_id, analysis, stratum from {{ ref("int_survival__strata") }} where subdivision is null
    ),

    points as (
        select analysis, stratum, method, years, estimate, lower, upper
        from {{ ref("survival_estimates") }}
        where standardisation = 'none'
        union all
        select analysis, stratum, method, years, estimate, lower, upper
        from {{ ref("survival_curves") }}
        where deaths > 0
    ),

    curves as (
        select method, list(struct_pack(stratum_id, years, estimate, lower, upper)) as curves
        from points
        inner join strata using (analysis, stratum)
        group by method, stack_id
    ),

    quantiles as (
        select method, unnest(survival_quantile_rows(method like '%kaplan_meier', curves), max_depth := 2) from curves
    )

select
    analysis,
    stratum,
    quantiles.* exclude (stratum_id),
    case
        when years is null
        then 'not reached within follow-up'
        when upper is null
        then 'upper limit not reached within follow-up'
        else 'ok'
    end as reliability_note
from quantiles
inner join strata using (stratum_id)
