-- One row per stratum, span and year of follow-up.
with
    strata as (select * from {{ ref("int_survival__strata") }} where subdivision is null and options.has_life_table),

    stacks as (
        select
            any_value(options.confidence_level) as confidence_level,
            list(struct_pack(stratum_id, start_years, end_years, deaths, expected_deaths, person_years)) as life_tables
        from {{ ref("survival_life_table") }}
        inner join strata using (analysis, stratum)
        group by stack_id
    ),

    spans as (select unnest(survival_observed_expected_rows(life_tables, confidence_level), max_depth := 2) from stacks)

select analysis, stratum, spans.* exclude (stratum_id)
from spans
inner join strata using (stratum_id)
