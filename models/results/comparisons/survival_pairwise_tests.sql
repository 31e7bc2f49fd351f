-- One row per comparison, stratum, cause, test and pair of groups.
select comparison, analysis, stratum, unnest(survival_pair_rows(request, days), max_depth := 2)
from {{ ref("int_survival__comparisons") }}
