{# Sites and causes of death that are not ICD-10 or ICD-O-3 codes. #}
{% macro site_findings() %}
    with
        included as materialized(
            select site, site_group, exit_cause, count(*) as records
            from {{ ref("audit_survival__records") }}
            where exclusion_reason = 'included'
            group by all
        ),

        causes as materialized(
            select
                input,
                cause_of_death,
                records,
                category is not null as is_code,
                is_code or cause_of_death in ('cancer', 'other', 'unknown') as is_understood,
                is_malignant_code
            from
                (
                    {% for input in ["incidence", "deaths", "contacts"] %}
                        select '{{ input }}' as input, cause_of_death, count(*) as records
                        from {{ ref("stg_survival__" ~ input) }}
                        where cause_of_death is not null
                        group by all
                        {% if not loop.last %}
                            union all
                        {% endif %}
                    {% endfor %}
                )
            inner join {{ ref("int_survival__sites") }} on cause_of_death = site and morphology is null
        )

    select
        5,
        false,
        format(
            'survival_inputs.incidence: column "site" is not an ICD-10 or ICD-O-3 code, such as C18.7, in {:,} '
            || 'records, so they have no site_group. Translate it with `codes`, or supply a column site_group.',
            sum(records)::bigint
        )
    from included
    where site is not null and site_group is null
    having count(*) > 0

    union all

    select
        5,
        sum(records) filter (where not is_understood) > sum(records) / 2,
        format(
            'survival_inputs.{}: column "cause_of_death" is not an ICD-10 code, cancer or other in {:,} of {:,} '
            || 'rows, which makes the cause unknown. Translate it with `codes`, or ignore it with columns: {}.',
            input,
            (sum(records) filter (where not is_understood))::bigint,
            sum(records)::bigint,
            '{cause_of_death: null}'
        )
    from causes
    group by input
    having not bool_and(is_understood)

    union all

    select
        5,
        false,
        format(
            '{:,} patients who died have no ICD site to compare their cause of death with, so any cancer counts '
            || 'as theirs. Supply `site`, or set survival_cancer_deaths: any_cancer.',
            sum(records)::bigint
        )
    from included
    where
        exit_cause is not null
        and {{ cancer_survival.settings().get("cancer_deaths") == "same_site" }}
        and not coalesce(
            site in (select site from {{ ref("int_survival__sites") }} where site_group is not null), false
        )
        and exists (select * from causes where is_malignant_code)
    having count(*) > 0
{% endmacro %}
