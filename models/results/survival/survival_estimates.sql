-- One row per stratum, method, standardisation and interval's end.
select * exclude (stratum_id) from ({{ cancer_survival.stratum_rows("survival_estimate_rows") }})
