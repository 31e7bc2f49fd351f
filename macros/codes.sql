{#
    Each word as a literal of one enum, which DuckDB compares and stores many times faster than text.
    A `case` stays an enum only if all its branches are such literals.
#}
{% macro codes(words) %}
    {% set type = "enum('" ~ words | sort | join("', '") ~ "')" %}
    {% set literals = {} %}
    {% for word in words %} {% do literals.update({word: "'" ~ word ~ "'::" ~ type}) %} {% endfor %}
    {% do return(literals) %}
{% endmacro %}
