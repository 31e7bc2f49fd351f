-- One row per stratum and method.
select analysis, stratum, method, years, estimate as years_lost, standard_error, lower, upper, reliability_note
from ({{ cancer_survival.estimate_rows(["years_lost"]) }})
where standardisation = 'none' and cause = 'cancer'
