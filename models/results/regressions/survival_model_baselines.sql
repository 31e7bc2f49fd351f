-- One row per regression, stratum, quantity and interval.
select regression, analysis, stratum, quantity, start_years, end_years, estimate, standard_error, lower, upper
from {{ ref("int_survival__regression_rows") }}
where part = 'baseline'
