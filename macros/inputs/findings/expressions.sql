{# An aggregate that lists a column's codes. Anything that might be an identifier or a name is withheld. #}
{% macro some_codes(code) -%}
    if(
        count(distinct {{ code }}) <= 12 and bool_and(regexp_full_match({{ code }}, '.{1,2}(\.0)?|\D{1,20}')),
        'the codes ' || string_agg(distinct '"' || {{ code }} || '"', ', ' order by '"' || {{ code }} || '"'),
        'values (' || count(distinct {{ code }}) || ' distinct)'
    )
{%- endmacro %}

{# A spreadsheet turns a long number into 1.23457E+11, which many patients then share. #}
{% macro is_rounded(id) -%}
    (contains({{ id }}, '+') and regexp_full_match({{ id }}, '\d([.,]\d+)?[eE]\+\d+'))
{%- endmacro %}
