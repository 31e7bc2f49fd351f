-- One row per stratum, level of a factor and outcome.
select analysis, stratum, unnest(survival_loss_factor_rows(options, factors, cells, exits), max_depth := 2)
from {{ ref("int_survival__loss_cells") }}
where subdivision is null and not is_too_fine
