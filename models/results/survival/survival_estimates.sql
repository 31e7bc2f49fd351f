-- One row per stratum, method, standardisation and reported time.
select
    analysis, stratum, method, standardisation, years, estimate, standard_error, lower, upper, at_risk, reliability_note
from ({{ cancer_survival.estimate_rows(["survival"]) }})
