-- Only a model that was fitted has coefficients, and each ratio lies between its limits.
select regression, stratum, term, level
from {{ ref("survival_coefficients") }}
left join {{ ref("survival_model_fits") }} as fits using (regression, stratum)
where
    coalesce(fits.status, '') not in ('converged', 'baseline rate at zero')
    or coefficient + standard_error is null
    or greatest(lower, likelihood_lower) > ratio
    or least(upper, likelihood_upper) < ratio
