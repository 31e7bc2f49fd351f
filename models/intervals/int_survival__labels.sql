-- One row per `label` of the estimates, with the measure, method, standardisation, cause and note that it stands for.
{% set adjusted = ref("int_survival__loss_adjusted") %}

select unnest(survival_label_rows(list(label)), max_depth := 2)
from
    (
        select distinct label
        from {{ ref("int_survival__estimates") }}
        {% if cancer_survival.is_asked_for("loss_adjusted_by") %}
            union
            select label
            from {{ adjusted }}
        {% endif %}
    )
