-- One row per stratum, method, standardisation and interval's end.
select * exclude (stratum_id)
from ({{ cancer_survival.stratum_rows("survival_estimate_rows") }})
union all
select * exclude (stratum_id, subdivision, factor, level, actuarial, fallback)
from {{ ref("int_survival__loss_adjusted") }}
where factor is null and subdivision is null
