-- One row per regression, stratum, term and test.
select regression, analysis, stratum, term, test, statistic, degrees_of_freedom, p_value
from {{ ref("int_survival__regression_rows") }}
where part = 'test'
