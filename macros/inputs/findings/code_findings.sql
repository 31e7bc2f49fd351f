{# Codes that cannot be read without guessing. #}
{% macro code_findings() %}
    with
        codes as materialized(
            select sex, vital_status, behaviour, basis_of_diagnosis = '0' as has_basis_zero, count(*) as records
            from {{ ref("stg_survival__incidence") }}
            group by all
        ),

        statuses as (
            select 'incidence' as input, vital_status
            from codes
            union all
            select distinct 'contacts', vital_status
            from {{ ref("stg_survival__contacts") }}
        )

    select
        1,
        true,
        format(
            'survival_inputs.{}: column "vital_status" holds {}, and registries disagree on which means dead. '
            || 'Translate each into alive, dead, lost, emigrated or unknown, as in codes: {}, or name a layout.',
            input,
            {{ cancer_survival.some_codes("vital_status") }},
            '{vital_status: {0: dead, 1: alive}}'
        )
    from statuses
    where vital_status not in ('alive', 'dead', 'lost', 'emigrated', 'unknown')
    group by input

    union all

    -- Beside 1 and 2, a few zeros mean unknown.
    select
        1,
        true,
        'survival_inputs.incidence: column "sex" holds the code 0, and where sex is 0 and 1 registries '
        || 'disagree on which is male. Add codes: {sex: {0: male, 1: female}}, or the reverse.'
    from codes
    having sum(records) filter (where sex in ('0', '0.0')) > coalesce(sum(records) filter (where sex = 'female'), 0)

    union all

    select
        1,
        true,
        format(
            'survival_inputs.incidence: column "behaviour" holds {} that ICD-O does not have. Translate each with '
            || '`codes` into 0 (benign), 1 (uncertain), 2 (in situ) or 3 (malignant).',
            {{ cancer_survival.some_codes("behaviour") }}
        )
    from codes
    where behaviour not in ('0', '1', '2', '3', '6', '9')
    having count(*) > 0

    union all

    select
        5,
        false,
        format(
            'survival_inputs.incidence: column "basis_of_diagnosis" is 0 in {:,} records, which are included. If '
            || '0 means death certificate only, add codes: {}.',
            sum(records)::bigint,
            '{basis_of_diagnosis: {0: death_certificate}}'
        )
    from codes
    where has_basis_zero
    having count(*) > 0

    union all

    select
        5,
        false,
        format('survival_inputs.contacts: {:,} rows have no vital_status, and are ignored. Fill it in.', count(*))
    from {{ ref("stg_survival__contacts") }}
    where vital_status is null
    having count(*) > 0
{% endmacro %}
