{# A year is 365.25 days, and a month a twelfth of it. #}
{% macro days_in_years(days) -%} (({{ days }}) / 365.25::double) {%- endmacro %}

{% macro years_in_days(years) -%}(({{ years }}) * 365.25::double) {%- endmacro %}

{% macro months_in_days(months) -%}(({{ months }}) * ({{ cancer_survival.years_in_days("1") }} / 12)) {%- endmacro %}

{# A date as a number of years. From 1901 to 2099 its whole part is the date's calendar year. #}
{% macro calendar_time(date) -%}
    (2000 + {{ cancer_survival.days_in_years(date ~ " - date '2000-01-01'") }})
{%- endmacro %}
