-- One row per regression, stratum, curve, set of covariates and interval's end.
select
    regression,
    analysis,
    stratum,
    curve,
    covariates,
    end_years as years,
    estimate,
    standard_error,
    lower,
    upper,
    case when estimate > 0 and estimate < 1 then ln(- ln(estimate)) end as log_minus_log
from {{ ref("int_survival__regression_rows") }}
where part = 'curve'
