-- One row per stratum, method and quartile, read off the unstandardised curve: for Kaplan-Meier, off its daily steps.
select analysis, stratum, method, given as quantile, years, lower, upper, reliability_note
from ({{ cancer_survival.estimate_rows(["quantile"]) }})
