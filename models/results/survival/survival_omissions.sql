-- One row per analysis, approach and wanted method that has no estimates.
{% set adjusted = cancer_survival.settings().get("analyses", []) | selectattr("loss_adjusted_by") | list %}
{% set loss_cells = ref("int_survival__loss_cells") %}

with
    cohorts as (
        select distinct analysis, approach, has_late_entry, options.has_life_table, options.has_causes
        from {{ ref("int_survival__strata") }}
    ),

    unadjusted as (
        select
            analysis,
            approach,
            case
                when has_late_entry
                then 'undefined under late entry, as it follows the lost from diagnosis: use approach: complete'
                when
                    not list_contains(
                        [{% for each in adjusted %}{{ cancer_survival.literal(each.name) }}, {% endfor %}]::varchar[],
                        analysis
                    )
                then 'there is nothing to adjust by: give loss_adjusted_by'
                {% if adjusted %}
                    when (analysis, approach) in (select analysis, approach from {{ loss_cells }} where is_too_fine)
                    then
                        'left out in strata with over 200 levels or 20,000 cells: give coarser columns in loss_adjusted_by'
                {% endif %}
            end as reason
        from cohorts
    ),

    omissions as (
        select
            analysis,
            approach,
            unnest(['cause_specific_actuarial', 'cause_specific_kaplan_meier']) as method,
            'no death has a known cause: give cause_of_death' as reason
        from cohorts
        where not has_causes
        union all
        select
            analysis,
            approach,
            unnest(['ederer1', 'ederer2', 'hakulinen', 'person_years', 'pohar_perme']),
            'there is no life table: give survival_inputs.life_table'
        from cohorts
        where not has_life_table
        union all
        select
            analysis,
            approach,
            unnest(['ederer1', 'hakulinen']),
            'undefined under late entry, as it follows the whole cohort from diagnosis: use ederer2 or pohar_perme'
        from cohorts
        where has_life_table and has_late_entry
        union all
        select analysis, approach, unnest(['loss_adjusted_stratified', 'loss_adjusted_logistic']), reason
        from unadjusted
        where reason is not null
    )

-- depends_on: {{ ref("int_survival__checks") }}
select analysis, approach, method, reason
from omissions
inner join (select distinct analysis, methods from {{ ref("int_survival__cohorts") }}) using (analysis)
where methods is null or list_contains(methods, method)
