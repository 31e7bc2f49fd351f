{# How follow-up ends when it is cut at `last_day`: the closing date, or a period's end. A null `end_date` is no end. #}
{% macro exit_status(ends_in_death, end_date, last_day) -%}
    case
        when {{ ends_in_death }} and {{ end_date }} <= {{ last_day }}
        then 'died'
        when {{ end_date }} < {{ last_day }}
        then 'lost'
        else 'withdrawn'
    end
{%- endmacro %}
