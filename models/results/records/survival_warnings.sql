-- One row per warning of the run that made the results.
select unnest(warnings) as message from {{ ref("int_survival__checks") }}
