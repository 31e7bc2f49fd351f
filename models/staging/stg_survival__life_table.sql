-- One row per row of the life table, as text.
-- depends_on: {{ ref("int_survival__settings") }}
{{ config(post_hook="{{ cancer_survival.discard_input_copies('life_table') }}") }}

select *
from ({{ cancer_survival.read_input("life_table", ["age"]) }})
