-- One row per field of an input and distinct value, with what Python takes it to mean: see inputs/meanings.py.
-- A date means the days from `earliest` to `latest`. Rows with a `finding` are about a whole column, for the gate.
with
    written as (
        select 'incidence' as input, *
        from ({{ cancer_survival.distinct_values("incidence") }})
        union all
        select 'deaths', *
        from ({{ cancer_survival.distinct_values("deaths") }})
        union all
        select 'contacts', *
        from ({{ cancer_survival.distinct_values("contacts") }})
    ),

    readings as (
        select
            input,
            field,
            unnest(
                survival_read_values(
                    list(struct_pack(written, records, last_day)),
                    {{ cancer_survival.literal(tojson(cancer_survival.input_settings())) }},
                    input,
                    field,
                    year(closing_date)
                ),
                max_depth := 2
            )
        from written, {{ ref("int_survival__settings") }}
        where records > 0
        group by input, field, closing_date
    )

select
    * replace (earliest::date as earliest, latest::date as latest),
    if(meaning is null, null, dense_rank() over (order by meaning))::integer as meaning_id
from readings
