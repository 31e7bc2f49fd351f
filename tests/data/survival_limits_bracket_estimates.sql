-- A value is finite and lies between its limits. A missing value has a reason.
{% set values = {
    "survival_estimates": "estimate",
    "survival_conditional": "estimate",
    "survival_quantiles": "years",
    "survival_crude_probabilities": "probability",
    "survival_years_lost": "years_lost",
} %}
{% for table, value in values.items() %}
    select '{{ table }}' as result, analysis, stratum, method
    from {{ ref(table) }}
    where
        not isfinite({{ value }})
        or lower > {{ value }}
        or upper < {{ value }}
        or reliability_note is null
        or ({{ value }} is null and reliability_note = 'ok')
    union all
{% endfor %}
select 'survival_curves', analysis, stratum, method
from {{ ref("survival_curves") }}
where estimate not between 0 and 1 or lower not between 0 and estimate or upper not between estimate and 1
