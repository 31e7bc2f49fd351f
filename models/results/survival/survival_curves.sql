-- One row per stratum, Kaplan-Meier method and day of death or censoring.
select * exclude (stratum_id) from ({{ cancer_survival.stratum_rows("survival_curve_rows", ["days"]) }})
