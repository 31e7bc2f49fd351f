-- One row per stratum and method.
select analysis, stratum, method, years, value as years_lost, standard_error, lower, upper, reliability_note
from {{ ref("int_survival__competing_risks") }}
where measure = 'years_lost' and cause = 'cancer'
