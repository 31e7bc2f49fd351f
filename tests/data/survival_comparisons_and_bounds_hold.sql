-- A comparison expects as many deaths as it observes, a missing test has a reason, and the bounds bound.
select 'survival_comparison_groups' as result, analysis, stratum
from {{ ref("survival_comparison_groups") }}
group by comparison, analysis, stratum, cause
having abs(sum(observed - expected)) > 1e-6 * (1 + sum(observed))
union all
select 'survival_tests', analysis, stratum
from {{ ref("survival_tests") }}
where (statistic is null) != starts_with(status, 'no test') or p_value not between 0 and 1
union all
select 'survival_loss_bounds', analysis, stratum
from {{ ref("survival_loss_bounds") }}
where actuarial not between if_all_lost_died - 1e-9 and if_no_lost_died + 1e-9
