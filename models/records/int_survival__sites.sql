-- One row per site and morphology in the records, and per cause of death, with its ICD code and groups.
{% set chosen = cancer_survival.variable("survival_site_groups") %}

with
    rules as (
        select
            site_group::varchar as site_group,
            coalesce(cause_group::varchar, site_group::varchar) as cause_group,
            upper(replace(first_site::varchar, '.', '')) as first_site,
            upper(replace(last_site::varchar, '.', '')) as last_site,
            first_morphology::integer as first_morphology,
            last_morphology::integer as last_morphology
        from {{ ref(chosen if chosen is string else "survival_site_groups") }}
    ),

    written as (
        select site, morphology
        from {{ ref("stg_survival__incidence") }}
        union
        select distinct cause_of_death, null
        from {{ ref("stg_survival__incidence") }}
        union
        select distinct cause_of_death, null
        from {{ ref("stg_survival__deaths") }}
        union
        select distinct cause_of_death, null
        from {{ ref("stg_survival__contacts") }}
    ),

    codes as (
        select
            site,
            morphology,
            -- C18.7, C187 and c18 7 are all C187.
            nullif(
                regexp_extract(regexp_replace(upper(site), '(\d)[., ](\d)|^(.) ', '\1\2\3', 'g'), '^[A-Z]\d\d\d?'), ''
            ) as code,
            -- M-8140/3 is 81403, and a spreadsheet's 8,140 or 8140.0 is 8140.
            regexp_extract(regexp_replace(morphology, '[.,]0$|\D', '', 'g'), '^[89]\d{3,4}') as digits,
            try_cast(digits[:4] as integer) as histology,
            nullif(digits[5], '') as morphology_behaviour
        from written
    )

select
    site,
    morphology,
    left(code, 3) as category,
    morphology_behaviour,
    coalesce(site_group, if(code[1] in ('C', 'D'), 'other', null)) as site_group,
    cause_group,
    -- ICD-10 has D45 to D47 for blood disorders that ICD-O-3 counts as malignant.
    code like 'C%' or left(code, 3) between 'D45' and 'D47' as is_malignant_code
from codes
left join
    rules
    on (first_site is null or (code >= first_site and left(code, length(last_site)) <= last_site))
    and (first_morphology is null or histology between first_morphology and last_morphology)
-- The most specific rule wins: one with a morphology, the narrowest range of those, and then the longest site code.
qualify
    row_number() over (
        partition by site, morphology
        order by last_morphology - first_morphology nulls last, length(first_site) desc, first_site desc, last_site
    )
    = 1
