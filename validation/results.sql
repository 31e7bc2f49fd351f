-- The result tables in one shape. A key joins, with slashes, what tells a row from the others of its stratum.
create temporary macro path(parts) as array_to_string(parts, '/');
create temporary macro number(x) as format('{:g}', x);

select analysis, stratum, path([method, standardisation, number(years)]) as key, estimate, standard_error, lower, upper
from survival_estimates
where years % 1 = 0
union all by name
select analysis, stratum, path(['conditional', method, number(years)]) as key, estimate, standard_error
from survival_conditional
where standardisation = 'none'
union all by name
select analysis, stratum, path(['quantile', method, number(quantile)]) as key, years as estimate, lower, upper
from survival_quantiles
union all by name
select analysis, stratum, path(['crude', method, cause, number(years)]) as key, probability as estimate, standard_error
from survival_crude_probabilities
union all by name
select analysis, stratum, path(['years_lost', method]) as key, years_lost as estimate
from survival_years_lost
union all by name
select analysis, stratum, path([method, number(end_years)]) as key, estimate
from survival_life_table unpivot (estimate for method in (expected_ederer1, expected_hakulinen))
union all by name
select analysis, stratum, path(['observed_expected', number(end_years)]) as key, ratio as estimate
from survival_observed_expected
where span = 'year'
union all by name
select analysis, stratum, path([split_part(comparison, ' ', 1), test]) as key, statistic as estimate
from survival_tests
union all by name
select analysis, stratum, path([split_part(regression, ' ', 1), term, level]) as key, coefficient as estimate, standard_error
from survival_coefficients
union all by name
select analysis, stratum, path([split_part(regression, ' ', 1), test]) as key, statistic as estimate
from survival_model_tests
where term = 'all'
