-- One row per stratum, method, standardisation, time survived and later whole year.
select * exclude (stratum_id) from ({{ cancer_survival.stratum_rows("survival_conditional_rows") }})
