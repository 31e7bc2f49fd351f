-- One row per stratum, span and year of follow-up.
with
    life_tables as (
        select
            analysis,
            stratum,
            list(struct_pack(start_years, end_years, deaths, expected_deaths, person_years)) as life_table
        from {{ ref("survival_life_table") }}
        where expected_deaths is not null
        group by all
    )

select analysis, stratum, unnest(survival_observed_expected_rows(life_table, options.confidence_level), max_depth := 2)
from life_tables
inner join {{ ref("int_survival__strata") }} using (analysis, stratum)
where subdivision is null
