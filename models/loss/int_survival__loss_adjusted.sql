-- One row per stratum, method, standardisation and interval's end, with the columns of survival_estimates; and,
-- where `factor` is not null, one per row of survival_loss_adjusted.
with
    strata as (select * from {{ ref("int_survival__loss_cells") }} where not is_too_fine),

    intervals as (
        select stratum_id, list(sums) as intervals
        from {{ ref("int_survival__intervals") }} as sums
        semi join strata using (stratum_id)
        group by all
    )

select
    stratum_id,
    analysis,
    stratum,
    subdivision,
    unnest(survival_loss_adjusted_rows(options, factors, cells, exits, intervals), max_depth := 2)
from strata
inner join intervals using (stratum_id)
