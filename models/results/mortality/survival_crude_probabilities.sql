-- One row per stratum, method, cause and reported time.
select analysis, stratum, method, cause, years, estimate as probability, standard_error, lower, upper, reliability_note
from ({{ cancer_survival.estimate_rows(["probability"]) }})
where standardisation = 'none'
