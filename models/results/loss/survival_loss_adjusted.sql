-- One row per stratum, method and interval's end for all its cases, and per year for each level of each factor.
with
    adjusted as (
        select *
        from {{ ref("int_survival__loss_adjusted") }}
        inner join {{ ref("int_survival__labels") }} using (label)
        where subdivision is null
    ),

    notes as (
        select stratum_id, method, years, reliability_note
        from adjusted
        where measure = 'survival' and standardisation = 'none'
    )

select
    analysis,
    stratum,
    method,
    factor,
    level,
    years,
    at_risk::bigint as at_risk,
    estimate,
    standard_error,
    lower,
    upper,
    actuarial,
    estimate - actuarial as difference,
    fallback,
    notes.reliability_note
from (select * exclude (reliability_note) from adjusted where factor is not null)
left join notes using (stratum_id, method, years)
