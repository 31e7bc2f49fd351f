-- One row per entry of survival_prevalence, stratum and span of years.
{% set settings = cancer_survival.settings() %}
{% set closing_date = cancer_survival.literal(settings.get("closing_date")) ~ "::date" %}
{% set records = ref("audit_survival__records") %}
{% set columns = {"name": "varchar", "date": "date", "years": "integer[]", "by": "varchar[]"} %}

with
    entries as ({{ cancer_survival.rows_as_table(settings.get("prevalence", []), columns) }}),

    counts as (select * from {{ ref("int_survival__prevalent") }}),

    yearly as (
        select year, count(diagnosis_year) as diagnoses
        from ({{ cancer_survival.years_of_diagnosis(records) }})
        cross join
            unnest(generate_series(first_year, least(last_year, year({{ closing_date }} + 1) - 1))) as years(year)
        left join
            (select year(diagnosis_date) as diagnosis_year from {{ records }} where exclusion_reason = 'included')
            on year = diagnosis_year
        group by year
    ),

    spans as (
        select
            name as prevalence,
            date,
            "by" as variables,
            coalesce(levels, []) as levels,
            spans.years,
            year(date - to_years(spans.years) + interval 1 day) as start_year,
            first_year,
            last_year,
            case
                when date > {{ closing_date }}
                then 'the date is after the closing date'
                when first_year is null or year(date) < first_year
                then 'the date is before the first year of diagnoses'
            end as why_outside
        from entries
        cross join unnest(entries.years) as spans(years)
        cross join ({{ cancer_survival.years_of_diagnosis(records) }})
        -- A date outside the data has one row for each span, with no levels.
        left join
            (select distinct prevalence, levels from counts) as strata
            on name = strata.prevalence
            and date <= {{ closing_date }}
    ),

    judged as (
        select
            * replace (coalesce(diagnosed, 0) as diagnosed, coalesce(alive, 0) as alive, coalesce(lost, 0) as lost),
            case
                when why_outside is not null
                then why_outside
                when start_year > last_year
                then 'the span is after the last year of diagnoses'
                when lost > 0 and living is null
                then 'too few were followed for long enough to allow for the lost'
            end as why_none,
            -- A few stray records do not make a year one that the registry covers.
            (
                select max(diagnoses) >= 100 and 4 * min(diagnoses) filter (where year >= start_year) < max(diagnoses)
                from yearly
                where year between start_year - 1 and year(date)
            ) as has_thin_year,
            max(counts.diagnosed) over (partition by prevalence) is null as is_empty
        from spans
        left join counts using (prevalence, levels, years)
    )

select
    prevalence,
    {{ cancer_survival.stratum_label("variables", "levels") }} as stratum,
    date,
    years::double as years,
    {% for name in ["diagnosed", "alive", "lost"] %}
        if(why_outside is null, {{ name }}, null) as {{ name }},
    {% endfor %}
    if(why_none is null, alive + coalesce(living, 0), null) as estimate,
    if(why_none is null, coalesce(standard_error, 0), null) as standard_error,
    if(why_none is null, alive + coalesce(lower, 0), null) as lower,
    if(why_none is null, alive + coalesce(upper, 0), null) as upper,
    coalesce(
        'no estimate: ' || why_none,
        nullif(
            concat_ws(
                '; ',
                if(start_year < first_year, 'incomplete: the span starts before the first year of diagnoses', null),
                if(year(date) > last_year, 'incomplete: the span ends after the last year of diagnoses', null),
                if(has_thin_year, 'incomplete: a year of the span has far fewer diagnoses than another', null),
                if(is_empty, 'no cases: check where and ages', null),
                if(
                    lost > 0 and diagnosed < {{ settings.get("reliability", {}).get("minimum_cases") }},
                    'few cases',
                    null
                ),
                if(
                    lost > {{ settings.get("reliability", {}).get("maximum_share_lost") }} * diagnosed,
                    'many lost to follow-up',
                    null
                )
            ),
            ''
        ),
        'ok'
    ) as reliability_note,
    {{ cancer_survival.levels_as_json("variables", "levels") }} as levels
from judged
order by prevalence, judged.levels, years
