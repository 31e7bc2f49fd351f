{# Records that are faulty, or at odds with each other. #}
{% macro record_findings() %}
    {% set records = ref("audit_survival__records") %}
    {% set allowed = cancer_survival.settings().get("max_error_share", 1) ~ "::double" %}

    with
        reasons as materialized(
            select faulty_column, exclusion_reason, count(*) as records from {{ records }} group by all
        ),

        total as (select coalesce(sum(records), 0)::bigint as all_records from reasons),

        namesakes as (
            select count(*) as records
            from {{ records }}
            where patient_tumours > 1 and exclusion_reason = 'included'
            group by patient_id
            having
                min(sex) != max(sex)
                or max(year(diagnosis_date) - exact_age) - min(year(diagnosis_date) - exact_age) > 3
        ),

        rivals as (
            select patient_id
            from {{ records }}
            semi join
                (select patient_id, tumour_id from {{ records }} where exclusion_reason = 'duplicate') using (
                    patient_id, tumour_id
                )
            group by patient_id, tumour_id
            having count(distinct(diagnosis_date, site, morphology)) > 1
        )

    select 1, true, 'survival_inputs.incidence: it has a header and no records. Export it again.'
    from total
    where all_records = 0

    union all

    select
        3,
        count(*) >= 20 and sum(records) / all_records > {{ allowed }},
        format(
            'survival_inputs.incidence: {:,} values of "patient_id" have records that disagree on sex or year of '
            || 'birth. Each is taken for one person, so make the identifiers unique across years and regions.',
            count(*)
        )
    from namesakes, total
    group by all_records

    union all

    select
        5,
        false,
        format(
            'survival_inputs.incidence: {:,} tumours have records with the same patient_id and tumour_id but '
            || 'another date, site or morphology. The earliest usable one counts. If they are different tumours, '
            || 'correct tumour_id.',
            count(*)
        )
    from rivals
    having count(*) > 0

    union all

    select
        4,
        sum(records) / all_records > {{ allowed }},
        format(
            '{:,} of {:,} records ({:.1f}%) are left out for errors, and survival_max_error_share allows {:g}%: '
            || '{}. Look them up in audit_survival__records, and correct the data or the input''s `columns`, `codes` '
            || 'or `date_format`.',
            sum(records)::bigint,
            all_records,
            100 * sum(records) / all_records,
            100 * {{ allowed }},
            string_agg(
                format('{:,} {} in {}', records, exclusion_reason, faulty_column),
                ', '
                order by records desc, faulty_column, exclusion_reason
            )
        )
    from reasons, total
    where faulty_column is not null
    group by all_records

    union all

    select
        5,
        false,
        format(
            'Only {:,} of {:,} records are included. Check in survival_exclusions that this is meant.',
            included,
            all_records
        )
    from (select coalesce(sum(records), 0)::bigint as included from reasons where exclusion_reason = 'included'), total
    where included < all_records / 2
{% endmacro %}
