-- One row per stratum, age group (band) and block of up to 12 boundaries within one year of follow-up: at each
-- boundary after diagnosis, sums of the population hazard since diagnosis, and of the weight exp(hazard).
-- This is the one query that meets every case at every boundary. As columns, the boundaries share its joins.
{% set slots = range(1, 13) %}
{% set passes = cancer_survival.settings().get("passes", []) %}

-- depends_on: {{ ref("int_survival__cases") }}
with
    boundaries as (
        select
            *,
            ceil({{ cancer_survival.days_in_years("day") }})::integer - 1 as year,
            divide(row_number() over (partition by pass_id, year order by step) - 1, {{ slots | length }}) as turn
        from {{ ref("int_survival__boundaries") }}
        where day > 0
    ),

    blocks as materialized(
        select
            * exclude (days),
            {% for slot in slots %} coalesce(days[{{ slot }}], days[-1]) as day_{{ slot }}, {% endfor %}
        from
            (
                select
                    pass_id,
                    year,
                    min(step) as first_step,
                    count(*)::integer as boundaries,
                    list(day order by step) as days
                from boundaries
                group by pass_id, year, turn
            )
    ),

    -- A cross join keeps a block's days as constants, which makes the arithmetic below quicker than a join would.
    years as (
        {% for pass in passes %}
            select *
            from (from {{ ref("int_survival__cases") }} where pass_id = {{ pass.pass_id }})
            cross join (select * exclude (pass_id) from blocks where pass_id = {{ pass.pass_id }})
            -- Only Ederer I and Hakulinen need those who are not at risk, and neither applies under late entry.
            {% if pass.observed_from %}
                where entry_day < day_{{ slots | last }} and day_1 <= exit_day
                {% endif %} {{ "union all" if not loop.last }}
        {% endfor %}
    ),

    lines as (
        select years.*, {{ cancer_survival.hazard_through_year("years", "younger", "older", "years.year") }}
        from years
        inner join
            {{ ref("int_survival__hazards") }} as younger
            on younger.hazard_id = diagonal + floor(exact_age)::integer + years.year
        inner join
            {{ ref("int_survival__hazards") }} as older
            on older.hazard_id = diagonal + floor(exact_age)::integer + years.year + 1
    ),

    moments as (
        select
            cell_id,
            first_step,
            boundaries,
            {% for slot in slots %}
                {{ cancer_survival.hazard_in_year("day_" ~ slot) }} as hazard_{{ slot }},
                {% if passes | selectattr("observed_from") | list %} (entry_day < day_{{ slot }})::double * {% endif %}
                (day_{{ slot }} <= exit_day)::double as at_risk_{{ slot }},
                (day_{{ slot }} <= potential_day)::double as potential_{{ slot }},
            {% endfor %}
        from lines
    ),

    weighted as (
        select *, {% for slot in slots %} exp(hazard_{{ slot }}) as weight_{{ slot }}, {% endfor %} from moments
    ),

    by_cell as (
        select
            cell_id,
            first_step,
            boundaries,
            {% for slot in slots %}
                sum(hazard_{{ slot }} * at_risk_{{ slot }}) as hazard_{{ slot }},
                sum(hazard_{{ slot }} * at_risk_{{ slot }} * hazard_{{ slot }}) as squared_hazard_{{ slot }},
                sum(weight_{{ slot }} * at_risk_{{ slot }}) as weight_{{ slot }},
                max(weight_{{ slot }} * at_risk_{{ slot }}) as largest_weight_{{ slot }},
                sum(1 / weight_{{ slot }}) as cohort_{{ slot }},
                sum(1 / weight_{{ slot }} * potential_{{ slot }}) as potential_{{ slot }},
            {% endfor %}
        from weighted
        where at_risk_1 >= 0  -- always; it keeps the planner from a slow search for sums to take before the joins
        group by cell_id, first_step, boundaries
    )

select stratum_id, band_id, first_step, boundaries, {{ cancer_survival.added_boundary_sums() }}
from by_cell
inner join {{ ref("int_survival__cell_strata") }} using (cell_id)
group by stratum_id, band_id, first_step, boundaries
order by stratum_id  -- so that a batch of strata reads only its own rows
