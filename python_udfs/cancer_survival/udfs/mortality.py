"""The UDF for observed against expected deaths."""

from collections.abc import Iterator

from cancer_survival.statistics.arrays import Rows, Table
from cancer_survival.statistics.excess_mortality import observed_against_expected
from cancer_survival.udfs.adapter import table_udf
from cancer_survival.udfs.stacks import side_by_side


@table_udf(
    stratum_id="integer",
    span="varchar",
    start_years="double",
    end_years="double",
    deaths="bigint",
    **dict.fromkeys(("expected_deaths", "person_years", "ratio", "lower", "upper"), "double"),
    **dict.fromkeys(("excess_rate", "excess_rate_lower", "excess_rate_upper", "p_value"), "double"),
)
def survival_observed_expected_rows(life_table: Table, confidence_level: float) -> Iterator[Rows]:
    ids, life_tables = side_by_side(life_table, order_by="start_years")
    for columns in observed_against_expected(life_tables, confidence_level):
        yield {"stratum_id": ids, **columns}
