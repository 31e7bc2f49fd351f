"""UDFs for what patients and planners ask: crude probabilities of death, years lost and excess deaths."""

from collections.abc import Iterator
from typing import Any

from cancer_survival.statistics.arrays import Rows, Table
from cancer_survival.statistics.crude_probabilities import crude_probabilities, years_lost
from cancer_survival.statistics.excess_mortality import observed_against_expected
from cancer_survival.statistics.stratum import Options, Stratum
from cancer_survival.udfs.adapter import table_udf
from cancer_survival.udfs.survival import LIMITS


@table_udf(
    method="varchar", cause="varchar", years="double", probability="double", **LIMITS, reliability_note="varchar"
)
def survival_crude_probability_rows(options: dict[str, Any], intervals: Table, days: Table) -> Iterator[Rows]:
    return crude_probabilities(Stratum(Options(**options), intervals, days))


@table_udf(method="varchar", years="double", years_lost="double", **LIMITS, reliability_note="varchar")
def survival_years_lost_rows(options: dict[str, Any], intervals: Table, days: Table) -> Iterator[Rows]:
    return years_lost(Stratum(Options(**options), intervals, days))


@table_udf(
    span="varchar",
    start_years="double",
    end_years="double",
    deaths="bigint",
    **dict.fromkeys(("expected_deaths", "person_years", "ratio", "lower", "upper"), "double"),
    **dict.fromkeys(("excess_rate", "excess_rate_lower", "excess_rate_upper", "p_value"), "double"),
)
def survival_observed_expected_rows(options: dict[str, Any], intervals: Table) -> Iterator[Rows]:
    stratum = Stratum(Options(**options), intervals, {})
    return observed_against_expected(stratum.options, stratum.sums)
