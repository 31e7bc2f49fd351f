-- One row per comparison, stratum, cause and group.
select comparison, analysis, stratum, unnest(survival_group_rows(request, days), max_depth := 2)
from {{ ref("int_survival__comparisons") }}
