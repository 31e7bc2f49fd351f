-- One row per stratum, method and interval's end for all its cases, and per year for each level of each factor.
select
    analysis,
    stratum,
    method,
    factor,
    level,
    years,
    at_risk,
    estimate,
    standard_error,
    lower,
    upper,
    actuarial,
    estimate - actuarial as difference,
    fallback
from {{ ref("int_survival__loss_adjusted") }}
where factor is not null and subdivision is null
