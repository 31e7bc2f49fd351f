-- One row per stratum and method.
select * exclude (stratum_id) from ({{ cancer_survival.stratum_rows("survival_years_lost_rows") }})
