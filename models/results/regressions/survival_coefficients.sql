-- One row per regression, stratum, term and level other than the reference.
select
    regression,
    analysis,
    stratum,
    term,
    level,
    reference,
    coefficient,
    standard_error,
    estimate as ratio,
    lower,
    upper,
    likelihood_lower,
    likelihood_upper,
    p_value
from {{ ref("int_survival__regression_rows") }}
where part = 'coefficient'
