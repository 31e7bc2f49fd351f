-- One row per stratum, span and year of follow-up.
select * exclude (stratum_id)
from
    (
        {{ cancer_survival.stratum_rows("survival_observed_expected_rows", ["intervals"], "subdivision is null and options.has_life_table") }}
    )
