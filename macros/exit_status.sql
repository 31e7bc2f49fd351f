{# How follow-up ends when it is cut at `last_day`: the closing date, or a period's end. A null `end_date` is no end. #}
{% macro exit_status(ends_in_death, end_date, last_day) -%}
    {%- set status = cancer_survival.codes(["died", "lost", "withdrawn"]) -%}
    case
        when {{ ends_in_death }} and {{ end_date }} <= {{ last_day }}
        then {{ status.died }}
        when {{ end_date }} < {{ last_day }}
        then {{ status.lost }}
        else {{ status.withdrawn }}
    end
{%- endmacro %}
