{# Broken linkage, which would pass for excellent survival. #}
{% macro linkage_findings() %}
    {% set linkage = ref("int_survival__linkage") %}
    select
        2,
        true,
        format(
            'survival_inputs.{}: column "patient_id" fails to match {:,} patients only by leading zeros, letter '
            || 'case or a trailing ".0". Export the identifiers as text, written as in the incidence table.',
            input,
            near_misses
        )
    from {{ linkage }}
    where near_misses > 0

    union all

    select
        2,
        true,
        format(
            'survival_inputs.{}: none of its {:,} rows has the patient_id of a patient. Check that both inputs '
            || 'use the same identifier, and map it with `columns`.',
            input,
            reports
        )
    from {{ linkage }}
    where unlinked = reports and near_misses = 0

    union all

    select
        2,
        true,
        format(
            'survival_inputs.{}: column "patient_id" has been rounded to the form 1.2E+11 in {:,} rows, as '
            || 'spreadsheets do. Export the identifiers as text.',
            input,
            rounded
        )
    from
        (
            select input, rounded
            from {{ linkage }}
            union all
            select 'incidence', count(*)
            from {{ ref("stg_survival__incidence") }}
            where {{ cancer_survival.is_rounded("patient_id") }}
        )
    where rounded > 0

    union all

    select
        5,
        false,
        format(
            'survival_inputs.{}: {:,} rows have no patient_id, and link to no one. Fill it in if they may be '
            || 'patients.',
            input,
            anonymous
        )
    from {{ linkage }}
    where anonymous > 0
{% endmacro %}
