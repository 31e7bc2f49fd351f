{# The records that one pass observes (see config/plan.py), with their follow-up inside its window. #}
{% macro pass_members(pass, records) %}
    {% set observed_to = cancer_survival.literal(pass.observed_to) ~ "::date" %}
    {% set exit_date = "least(exit_date, " ~ observed_to ~ ")" %}
    {% set observed_from = cancer_survival.observed_from(pass, records) %}
    {% set entry_day = "greatest(" ~ observed_from ~ " - 1 - diagnosis_date, 0)" %}
    select
        {{ pass.pass_id }} as pass_id,
        record_id,
        {{ pass.columns | length }} as level_count,
        {% for name in cancer_survival.level_columns() %}
            {% if loop.index > pass.columns | length %} ''
            {% else %} coalesce({{ cancer_survival.identifier(pass.columns[loop.index0]) }}::varchar, 'missing')
            {% endif %} as {{ name }},
        {% endfor %}
        {% for selection in pass.selections %}
            if({{ cancer_survival.is_selected(selection, records, entry_day) }}, {{ 2 ** loop.index0 }}::bigint, 0)
            {{ "+" if not loop.last }}
        {% endfor %} as selections,
        {{ entry_day }} as entry_day,
        {{ exit_date }} - diagnosis_date as days_followed,
        {{ observed_to }} - diagnosis_date as days_to_closing,
        {{ cancer_survival.exit_status("exit_status = 'died'", "exit_date", observed_to) }} as exit_status,
        {{ cancer_survival.known_cause("exit_cause") }} as known_cause,
        diagnosis_date,
        has_year_only_date,
        exact_age,
        age,
        site_group,
        sex,
        {{ cancer_survival.population_keys("records") }} as population_keys
    from {{ records }} as records
    where exclusion_reason = 'included' and diagnosis_date <= {{ observed_to }} and exit_date >= {{ observed_from }}
{% endmacro %}

{# A column for each level of the widest pass, and at least one. DuckDB groups and joins a list at half their speed. #}
{% macro level_columns() %}
    {% set names = ["level_1"] %}
    {% for pass in cancer_survival.settings().get("passes", []) %}
        {% for _ in pass.columns[names | length :] %}
            {% do names.append("level_" ~ (names | length + 1)) %}
        {% endfor %}
    {% endfor %}
    {% do return(names) %}
{% endmacro %}

{#
    The first day on which a record is observed. The hybrid approach (Brenner and Rachet 2004) makes up for the years
    that incidence lacks at the period's end: it follows as many years of cases before the period from their diagnosis.
#}
{% macro observed_from(pass, records) -%}
    {%- set start = cancer_survival.literal(pass.observed_from) ~ "::date" -%}
    {%- if pass.observed_from is none -%} diagnosis_date
    {%- elif not pass.is_hybrid -%} {{ start }}
    {%- else -%}
        if(
            diagnosis_date
            >= {{ start }}
            - to_months(
                greatest(
                    date_diff(
                        'month',
                        least(
                            {{ cancer_survival.literal(pass.incidence_ends) }}::date,
                            (
                                select make_date(year(max(diagnosis_date)), 12, 31)
                                from {{ records }}
                                where exclusion_reason = 'included'
                            )
                        ),
                        {{ cancer_survival.literal(pass.observed_to) }}::date
                    ),
                    0
                )
            ),
            diagnosis_date,
            {{ start }}
        )
    {%- endif -%}
{%- endmacro %}

{% macro is_selected(selection, records, entry_day) -%}
    {%- set is_eligible -%}
        diagnosis_date between {{ cancer_survival.literal(selection.diagnosed_from) }}::date
        and {{ cancer_survival.literal(selection.diagnosed_to) }}::date
        {% if selection.ages %} and age between {{ selection.ages[0] }} and {{ selection.ages[1] }} {% endif %}
        {% if selection.where %} and ({{ selection.where ~ "\n" }}) {% endif %}
    {%- endset -%}
    {{ is_eligible }}
    {% if selection.entered_before_day %} and {{ entry_day }} < {{ selection.entered_before_day }} {% endif %}
    {% if selection.multiple_primaries == "first_ever" %} and is_first_primary
    {% elif selection.multiple_primaries == "first_in_stratum" %}
        and record_id not in (
            select record_id
            from {{ records }}
            where exclusion_reason = 'included' and patient_tumours > 1 and {{ is_eligible }}
            qualify
                row_number() over (
                    partition by
                        patient_id
                        {% for column in selection.by %}, {{ cancer_survival.identifier(column) }}
                        {% endfor %}
                    order by tumour_order
                )
                > 1
        )
    {% endif %}
{%- endmacro %}
