-- One row per regression and stratum.
select
    regression,
    analysis,
    stratum,
    model,
    status,
    message,
    cases,
    events,
    cases_missing_covariate,
    reference,
    parameters,
    log_likelihood
from {{ ref("int_survival__regression_rows") }}
where part = 'fit'
