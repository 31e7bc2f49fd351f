-- One row per stratum, method, standardisation and interval's end, with the columns of int_survival__estimates; and,
-- where `factor` is not null, one per row of survival_loss_adjusted.
with
    strata as (select * from {{ ref("int_survival__loss_cells") }} where not is_too_fine),

    {% for name in ["boundary_sums", "partial_sums"] %}
        {{ name }} as (
            select stratum_id, list(sums) as {{ name }}
            from {{ ref("int_survival__" ~ name) }} as sums
            semi join strata using (stratum_id)
            group by all
        )
        {{ "," if not loop.last }}
    {% endfor %}

select
    stratum_id,
    analysis,
    stratum,
    subdivision,
    unnest(survival_loss_adjusted_rows(options, factors, cells, exits, boundary_sums, partial_sums), max_depth := 2)
from strata
left join boundary_sums using (stratum_id)
inner join partial_sums using (stratum_id)
