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
{% macro hazard_to_birthday(hazards, birth_fraction) -%}
    ({{ hazards }}.cumulative + {{ hazards }}.cumulative_slope * {{ birth_fraction }})
{%- endmacro %}

{% macro hazard_to_age(hazards, birth_fraction, age) -%}
    (
        {{ cancer_survival.hazard_to_birthday(hazards, birth_fraction) }}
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

{#
    The same within one `year` of follow-up, as columns for `hazard_in_year`. It is a line with two bends, at the
    birthday and at New Year, and each bend is a multiple of the distance from it. `younger` and `older` are the
    hazards of the case's two ages in that year.
#}
{% macro hazard_through_year(case, younger, older, year) -%}
    {%- set start = cancer_survival.years_in_days(year) -%}
    {%- set year_days = cancer_survival.years_in_days("1") -%}
    {{ cancer_survival.years_in_days(older ~ ".age - " ~ case ~ ".exact_age") }} as birthday,
    birthday - {{ cancer_survival.years_in_days(case ~ ".birth_fraction") }} as younger_new_year,
    (younger_new_year < {{ start }})::double as is_past_new_year,
    younger_new_year + is_past_new_year * {{ year_days }} as new_year,
    ({{ older }}.rate - {{ younger }}.rate - {{ younger }}.new_year_change) / (2 * {{ year_days }}) as birthday_bend,
    (is_past_new_year * {{ older }}.new_year_change + (1 - is_past_new_year) * {{ younger }}.new_year_change)
    / (2 * {{ year_days }}) as new_year_bend,
    ({{ younger }}.rate + is_past_new_year * {{ younger }}.new_year_change) / {{ year_days }}
    + birthday_bend
    + new_year_bend as slope,
    {{ cancer_survival.hazard_to_birthday(older, case ~ ".birth_fraction") }}
    - {{ case }}.hazard_at_diagnosis
    - slope * birthday
    - new_year_bend * abs(birthday - new_year) as intercept
{%- endmacro %}

{% macro hazard_in_year(day) -%}
    (
        intercept
        + slope * {{ day }}
        + birthday_bend * abs({{ day }} - birthday)
        + new_year_bend * abs({{ day }} - new_year)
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
