-- One row per interval's end of each stratum that lost a case before its horizon.
select
    analysis,
    stratum,
    years,
    at_risk as lost,
    estimate as actuarial,
    lower as if_all_lost_died,
    upper as if_no_lost_died
from ({{ cancer_survival.estimate_rows(["loss_bounds"]) }})
