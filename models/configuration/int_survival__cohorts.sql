-- One row per analysis, approach and period; and again for each subdivision that a comparison needs.
-- depends_on: {{ ref("int_survival__settings") }}
{% set columns = {
    "cohort_id": "integer", "parent_cohort_id": "integer", "subdivision": "varchar[]",
    "analysis": "varchar", "approach": "varchar", "period": "varchar", "has_late_entry": "boolean",
    "grouping_columns": "varchar[]", "series_labels": "varchar[]", "standard": "varchar",
    "breaks_months": "double[]", "conditional_on_months": "double[]",
    "methods": "varchar[]", "reported_months": "double[]", "standardised_risks": "boolean",
    "confidence": "varchar", "confidence_level": "double", "variance": "varchar", "merge_age_groups_below": "integer",
    "pass_id": "integer", "selection_bit": "integer", "level_positions": "integer[]",
} %}

with cohorts as ({{ cancer_survival.rows_as_table(cancer_survival.settings().get("cohorts", []), columns) }})

select *, {{ cancer_survival.months_in_days("breaks_months[-1]") }} as horizon_days
from cohorts
