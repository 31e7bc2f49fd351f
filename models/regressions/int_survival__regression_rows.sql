-- One row per row of any of the regressions' result tables; `part` says of which.
-- The cases are reduced to counts by covariate pattern, and Python fits each model to those.
with
    fits as (select * from {{ ref("int_survival__regressions") }}),

    cases as not materialized(select * from {{ ref("int_survival__regression_cases") }}),

    patterns as materialized(
        select
            row_number() over (order by fit_id, levels) as pattern_id,
            fit_id,
            levels,
            count(*) as cases,
            count(*) filter (where is_event) as events,
            min(entry_day) as first_entry_day,
            max(exit_day) as last_exit_day
        from cases
        group by fit_id, levels
    ),

    follow_up as (
        select
            fit_id,
            pattern_id,
            if(is_exit, exit_day, entry_day) as day,
            count(*) filter (where not is_exit) as entries,
            count(*) filter (where is_exit) as exits,
            count(*) filter (where is_exit and is_event) as events
        from cases
        inner join patterns using (fit_id, levels)
        cross join (values (false), (true)) as movements(is_exit)
        where fit_id in (select fit_id from fits where breaks_days = [])
        group by all
    ),

    cells as (
        select fit_id, pattern_id, interval_position, cells.events, exposure, expected_survival
        from {{ ref("int_survival__regression_cells") }} as cells
        inner join patterns using (fit_id, levels)
    ),

    deaths as (
        select
            fit_id,
            pattern_id,
            len(list_filter(breaks_days[2:-2], lambda start_day:start_day <= exit_day)) as interval_position,
            if(model = 'pocock', exit_day, null) as day,
            {{ cancer_survival.population_rate("cases", "hazards", "exit_day") }} as population_rate,
            count(*) as events
        from cases
        inner join fits using (fit_id)
        inner join patterns using (fit_id, levels)
        inner join
            {{ ref("int_survival__hazards") }} as hazards
            on hazards.hazard_id = {{ cancer_survival.hazard_id("cases", "exit_day") }}
        where is_event and model in ('excess_hazard', 'pocock')
        group by all
    )

select
    regression,
    analysis,
    stratum,
    model,
    unnest(survival_regression_rows(definition, options, patterns, follow_up, cells, deaths), max_depth := 2)
from fits
{% for table in ["patterns", "follow_up", "cells", "deaths"] %}
    left join (select fit_id, list(counts) as {{ table }} from {{ table }} as counts group by fit_id) using (fit_id)
{% endfor %}
