-- One row per stratum, measure, method, cause and time, for the analyses that ask for standardised_risks.
select analysis, stratum, measure, method, cause, years, estimate, standard_error, lower, upper, reliability_note
from ({{ cancer_survival.estimate_rows(["probability", "years_lost"]) }})
where standardisation = 'direct' and (measure = 'probability' or cause = 'cancer')
