-- One row per `label` of the estimates, with the measure, method, standardisation, cause and note that it stands for.
select unnest(survival_label_rows(list(label)), max_depth := 2)
from
    (
        select label
        from {{ ref("int_survival__estimates") }}
        union
        select label
        from {{ ref("int_survival__loss_adjusted") }}
    )
