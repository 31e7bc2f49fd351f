{#
    The population hazard of a case, some days after diagnosis. `case` is an alias of int_survival__cases, and
    `hazards` one of int_survival__hazards, joined on `hazards.hazard_id = hazard_id(case, day)`.
    The day may lie anywhere up to the closing date or the longest horizon.
#}
{% macro age_on(case, day) -%} ({{ case }}.exact_age + {{ cancer_survival.days_in_years(day) }}) {%- endmacro %}

{% macro hazard_id(case, day) -%}
    ({{ case }}.diagonal + floor({{ cancer_survival.age_on(case, day) }})::integer)
{%- endmacro %}

{# From the start of the case's diagonal: whole years of age, then the part-year before and after New Year. #}
{% macro hazard_to_age(hazards, birth_fraction, age) -%}
    (
        {{ hazards }}.cumulative
        + {{ hazards }}.cumulative_slope * {{ birth_fraction }}
        + {{ hazards }}.rate * ({{ age }} - {{ hazards }}.age)
        + {{ hazards }}.new_year_change * greatest({{ age }} - {{ hazards }}.age + {{ birth_fraction }} - 1, 0)
    )
{%- endmacro %}

{% macro cumulative_hazard(case, hazards, day) -%}
    (
        {{ cancer_survival.hazard_to_age(hazards, case ~ ".birth_fraction", cancer_survival.age_on(case, day)) }}
        - {{ case }}.hazard_at_diagnosis
    )
{%- endmacro %}

{# Deaths a year. #}
{% macro population_rate(case, hazards, day) -%}
    (
        {{ hazards }}.rate + if(
            {{ cancer_survival.age_on(case, day) }} - {{ hazards }}.age + {{ case }}.birth_fraction >= 1,
            {{ hazards }}.new_year_change,
            0
        )
    )
{%- endmacro %}

{# `record` is an alias with exact_age and diagnosis_date. #}
{% macro birth_time(record) -%}
    ({{ cancer_survival.calendar_time(record ~ ".diagnosis_date") }} - {{ record }}.exact_age)
{%- endmacro %}

{# The years between two days of follow-up that lie past the last age, or outside the years, of `population`. #}
{% macro years_beyond_life_table(record, population, from_day, to_day) -%}
    {%- set diagnosed = cancer_survival.calendar_time(record ~ ".diagnosis_date") -%}
    {%- set start, end = cancer_survival.days_in_years(from_day), cancer_survival.days_in_years(to_day) -%}
    (
        {{ end }}
        - {{ start }}
        - greatest(
            least(
                {{ end }},
                {{ population }}.last_age + 1 - {{ record }}.exact_age,
                {{ population }}.last_year + 1 - {{ diagnosed }}
            )
            - greatest({{ start }}, {{ population }}.first_year - {{ diagnosed }}),
            0
        )
    )
{%- endmacro %}
