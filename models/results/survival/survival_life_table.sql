-- One row per stratum and interval.
select * exclude (stratum_id)
from ({{ cancer_survival.stratum_rows("survival_life_table_rows", ["boundary_sums", "partial_sums"], all_ages=true) }})
