-- One row per reason that any record has.
-- depends_on: {{ ref("int_survival__checks") }}
select exclusion_reason as reason, count(*) as records, count(*) / sum(count(*)) over () as share
from {{ ref("audit_survival__records") }}
group by exclusion_reason
order by reason != 'included', records desc, reason
