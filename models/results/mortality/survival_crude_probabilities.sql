-- One row per stratum, method, cause and interval's end.
select * exclude (stratum_id) from ({{ cancer_survival.stratum_rows("survival_crude_probability_rows") }})
