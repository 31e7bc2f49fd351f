-- One row per date column and distinct value that is a date but not a full ISO one, with the days that it can mean.
-- A column that cannot be read has one row, with the problem.
{% set inputs = cancer_survival.settings().get("inputs", {}) %}

with
    spellings as (
        {% for input, event in cancer_survival.staged_dates() %}
            select
                '{{ input }}' as input,
                '{{ event }}' as event,
                {{ cancer_survival.literal((inputs.get(input) or {}).get("date_format")) }}::varchar as date_format,
                {{ event }}_text as written,
                count(*) as records
            from {{ ref("stg_survival__" ~ input) }}
            where {{ event }}_text is not null
            group by {{ event }}_text
            {% if not loop.last %}
                union all
            {% endif %}
        {% endfor %}
    ),

    readings as (
        select
            input,
            event,
            unnest(
                survival_read_dates(
                    list({'written':written, 'records':records}),
                    date_format,
                    -- Where two-digit years end. Births span more than a century, so theirs cannot be read.
                    if(event = 'birth', null, year(closing_date) + 20)
                ),
                max_depth := 2
            )
        from spellings, {{ ref("int_survival__settings") }}
        group by input, event, date_format, closing_date
    )

select input, event, written, earliest::date as earliest, latest::date as latest, problem
from readings
