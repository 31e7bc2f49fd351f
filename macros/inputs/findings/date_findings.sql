{# Dates that cannot be read without guessing. #}
{% macro date_findings() %}
    with
        iso as (
            {% for input, event in cancer_survival.staged_dates() %}
                select
                    '{{ input }}' as input,
                    '{{ event }}' as event,
                    count({{ event }}_date) as dates,
                    max(day({{ event }}_date)) as last_day
                from {{ ref("stg_survival__" ~ input) }}
                {% if not loop.last %}
                    union all
                {% endif %}
            {% endfor %}
        ),

        written as (
            select input, event, count(*) as dates, min(day(earliest)) as first_day
            from {{ ref("int_survival__dates") }}
            where earliest = latest
            group by input, event
        )

    select 1, true, format('survival_inputs.{}: column "{}_date": {}', input, event, problem)
    from {{ ref("int_survival__dates") }}
    where problem is not null

    union all

    -- A spreadsheet set to the other order converts the dates that it can, wrongly, and leaves the rest as text.
    select
        1,
        true,
        format(
            'survival_inputs.{}: column "{}_date" has dates up to the 12th in one form and later ones in another, so a '
            || 'spreadsheet has probably swapped day and month in the first. Export it again from its source.',
            input,
            event
        )
    from iso
    inner join written using (input, event)
    where last_day <= 12 and first_day > 12 and least(iso.dates, written.dates) >= 5
{% endmacro %}
