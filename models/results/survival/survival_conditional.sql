-- One row per stratum, method, standardisation, time survived and later whole year.
select
    * exclude (stratum_id, measure, cause, given),
    given / 12 as survived_years,
    round(12 * years - given, 9) / 12 as further_years
from ({{ cancer_survival.estimate_rows(["conditional"]) }})
