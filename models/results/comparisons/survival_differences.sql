-- One row per comparison without adjust_for, stratum, method, standardisation, time and group but the reference.
with
    estimates as ({{ cancer_survival.estimate_rows(["survival"], "subdivision is not null") }}),

    groups as (
        select
            comparisons.comparison,
            comparisons.analysis,
            comparisons.stratum,
            comparisons.request.confidence_level,
            listed.level,
            listed.reference,
            parts.options.standard_weights,
            estimates.* exclude (stratum_id, analysis, stratum)
        from {{ ref("int_survival__comparisons") }} as comparisons
        inner join {{ ref("survival_comparison_groups") }} as listed using (comparison, stratum)
        inner join
            {{ ref("int_survival__strata") }} as parts
            on comparisons.stratum_id = parts.parent_stratum_id
            and comparisons.subdivision = parts.subdivision
            and [listed.level] = parts.subdivision_levels
        inner join estimates on parts.stratum_id = estimates.stratum_id
        where listed.cause = 'all' and list_min([abs(asked - estimates.years) for asked in comparisons.at_years]) < 1e-9
    ),

    pairs as materialized(
        select
            row_number() over () as pair_id,
            groups.*,
            others.estimate as reference_estimate,
            others.standard_error as reference_error,
            others.reliability_note as reference_reliability_note
        from groups
        inner join groups as others using (comparison, stratum, method, standardisation, years)
        where
            others.level = groups.reference
            and others.level <> groups.level
            -- Estimates standardised to different weights, as those of two sites may be, cannot be compared.
            and (standardisation = 'none' or groups.standard_weights = others.standard_weights)
    ),

    differences as (
        select unnest(survival_difference_rows(rates, confidence_level), max_depth := 2)
        from
            (
                select
                    confidence_level,
                    list(struct_pack(pair_id, estimate, standard_error, reference_estimate, reference_error)) as rates
                from pairs
                group by all
            )
    )

select
    comparison,
    analysis,
    stratum,
    method,
    standardisation,
    years,
    level,
    reference,
    estimate,
    reference_estimate,
    differences.* exclude (pair_id),
    reliability_note,
    reference_reliability_note
from pairs
inner join differences using (pair_id)
