"""UDFs for what patients and planners ask: crude probabilities of death, years lost and excess deaths."""

from collections.abc import Iterator
from typing import Any

from cancer_survival.statistics.arrays import Rows, Table
from cancer_survival.statistics.competing_risks import competing_risks
from cancer_survival.statistics.excess_mortality import observed_against_expected
from cancer_survival.statistics.stratum import Options, Stratum
from cancer_survival.udfs.adapter import table_udf
from cancer_survival.udfs.survival import LIMITS


@table_udf(
    **dict.fromkeys(("measure", "method", "cause"), "varchar"),
    years="double",
    value="double",
    **LIMITS,
    reliability_note="varchar",
)
def survival_competing_risk_rows(options: dict[str, Any], intervals: Table, days: Table) -> Iterator[Rows]:
    return competing_risks(Stratum(Options(**options), intervals, days))


@table_udf(
    span="varchar",
    start_years="double",
    end_years="double",
    deaths="bigint",
    **dict.fromkeys(("expected_deaths", "person_years", "ratio", "lower", "upper"), "double"),
    **dict.fromkeys(("excess_rate", "excess_rate_lower", "excess_rate_upper", "p_value"), "double"),
)
def survival_observed_expected_rows(life_table: Table, confidence_level: float) -> Iterator[Rows]:
    return observed_against_expected(life_table, confidence_level)
