{# Each staged date, as its input and event. #}
{% macro staged_dates() %}
    {% set dates = [("deaths", "death"), ("contacts", "contact")] %}
    {% for event in cancer_survival.incidence_events() %} {% do dates.append(("incidence", event)) %} {% endfor %}
    {% do return(dates) %}
{% endmacro %}

{% macro date_columns(event) %}
    {% do return([event ~ "_date", event ~ "_year", event ~ "_month", event ~ "_day"]) %}
{% endmacro %}

{#
    Stages the date of an event as two columns. A full ISO date becomes <event>_date here. Any other value stays in
    <event>_text, and int_survival__dates reads each distinct one. Separate columns are joined as year|month|day.
#}
{% macro staged_date(event) %}
    {% set written = "input." ~ event ~ "_date" %}
    {% set iso_date %}
        case
            when ({{ written }} like '____-__-__' or {{ written }} like '____-__-_____:__%')
                and {{ written }} between '1850' and '2100'
            then try_cast({{ written }}[:10] as date)
        end
    {% endset %}
    {{ iso_date }} as {{ event }}_date,
    case
        when {{ written }} is null
        then input.{{ event }}_year || concat('|', input.{{ event }}_month, '|', input.{{ event }}_day)
        when {{ iso_date }} is null
        then if(contains({{ written }}, ':'), regexp_replace({{ written }}, '[ T]\d\d?:\d\d.*', ''), {{ written }})
    end as {{ event }}_text
{% endmacro %}

{# Joins a staged date to its reading, under the event's name. #}
{% macro join_date(input, event) %}
    left join
        (
            select written, earliest, latest
            from {{ ref("int_survival__dates") }}
            where input = '{{ input }}' and event = '{{ event }}'
        ) as {{ event }}
        on {{ input }}.{{ event }}_text = {{ event }}.written
{% endmacro %}

{# The first and last day that a date joined by `join_date` can mean. #}
{% macro date_span(input, event, prefix) %}
    coalesce({{ input }}.{{ event }}_date, {{ event }}.earliest) as {{ prefix }}earliest,
    coalesce({{ input }}.{{ event }}_date, {{ event }}.latest) as {{ prefix }}latest
{% endmacro %}

{# SEER's rule for a partial date: the midpoint of the possible days, rounded down. #}
{% macro midpoint(earliest, latest) -%}
    ({{ earliest }} + divide({{ latest }} - {{ earliest }}, 2)::integer)
{%- endmacro %}
