-- One row per stratum, method, cause and interval's end.
select analysis, stratum, method, cause, years, value as probability, standard_error, lower, upper, reliability_note
from {{ ref("int_survival__competing_risks") }}
where measure = 'probability'
