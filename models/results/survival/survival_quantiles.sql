-- One row per stratum, method and quartile, read off the unstandardised curve: for Kaplan-Meier, off its daily steps.
with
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
        select analysis, stratum, method, list(struct_pack(years, estimate, lower, upper)) as curve
        from points
        group by all
    ),

    quantiles as (
        select
            analysis,
            stratum,
            method,
            unnest(survival_quantile_rows(method like '%kaplan_meier', curve), max_depth := 2)
        from curves
    )

select
    *,
    case
        when years is null
        then 'not reached within follow-up'
        when upper is null
        then 'upper limit not reached within follow-up'
        else 'ok'
    end as reliability_note
from quantiles
