{# Broken linkage, which would pass for excellent survival. #}
{% macro linkage_checks() %}
    with linkage as (from {{ ref("int_survival__linkage") }})

    select 'nearly_linked', input, 'patient_id', json_object('patients', near_misses)
    from linkage
    where near_misses > 0

    union all

    select 'unlinked', input, null, json_object('rows', reports)
    from linkage
    where unlinked = reports and near_misses = 0

    union all

    select 'no_rows', 'deaths', null, json_object()
    where
        {{ cancer_survival.settings().get("inputs", {}).get("deaths") is mapping }}
        and 'deaths' not in (select input from linkage)

    union all

    select 'anonymous', input, null, json_object('rows', anonymous)
    from linkage
    where anonymous > 0

    union all

    select 'rounded_identifiers', input, 'patient_id', json_object('rows', rounded)
    from linkage
    where rounded > 0

    union all

    select 'rounded_identifiers', 'incidence', 'patient_id', json_object('rows', count(*))
    from {{ ref("audit_survival__records") }}
    where {{ cancer_survival.is_rounded("patient_id") }}
    having count(*) > 0

    union all

    select 'no_status', input, null, json_object('rows', sum(records))
    from {{ ref("int_survival__values") }}
    where input = 'contacts' and field = 'vital_status' and listed_meaning = 'blank'
    group by input
{% endmacro %}

{# A spreadsheet turns a long number into 1.23457E+11, which many patients then share. #}
{% macro is_rounded(id) -%}
    if(contains({{ id }}, '+'), regexp_full_match({{ id }}, '\d([.,]\d+)?[eE]\+\d+'), false)
{%- endmacro %}
