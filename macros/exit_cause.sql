{#
    Whether a death is the tumour's, under survival_cancer_deaths. `sites` is the tumour's row of int_survival__sites,
    `causes` describes the cause likewise, and `counts_for_seer` is the answer of SEER's classification.
#}
{% macro exit_cause(counts_for_seer) %}
    {% set rule = cancer_survival.settings().get("cancer_deaths") %}
    {% set cause = cancer_survival.exit_causes() %}
    case
        when exit_status != 'died'
        then null
        when causes.stated is not null
        then causes.stated
        when causes.category is null or causes.category = 'R99'
        then {{ cause.unknown }}
        when {{ rule == "seer" }}
        then if({{ counts_for_seer }}, {{ cause.cancer }}, {{ cause.other }})
        when causes.category = sites.category or causes.cause_group = sites.cause_group
        then {{ cause.cancer }}
        when causes.is_malignant_code and ({{ rule == "any_cancer" }} or sites.site_group is null)
        then {{ cause.cancer }}
        else {{ cause.other }}
    end
{% endmacro %}

{% macro exit_causes() %} {% do return(cancer_survival.codes(["cancer", "other", "unknown"])) %} {% endmacro %}

{# The code for a cause that is given as the text cancer or other. #}
{% macro known_cause(text) -%}
    {%- set cause = cancer_survival.exit_causes() -%}
    case {{ text }} when 'cancer' then {{ cause.cancer }} when 'other' then {{ cause.other }} end
{%- endmacro %}
