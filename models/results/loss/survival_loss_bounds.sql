-- One row per interval's end of each stratum that lost a case before its horizon.
{% set has_losses = "stratum_id in (select stratum_id from " ~ ref("int_survival__intervals") ~ " where lost > 0)" %}

select * exclude (stratum_id)
from
    (
        {{ cancer_survival.stratum_rows(
            "survival_loss_bound_rows", where="subdivision is null and not has_late_entry and " ~ has_losses
        ) }}
    )
