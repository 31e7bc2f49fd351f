"""UDFs for one comparison in one stratum, and for two published rates."""

import json
from collections.abc import Iterator
from typing import Any

from cancer_survival.config.comparisons import read_published_rates
from cancer_survival.statistics.arrays import Rows, Table
from cancer_survival.statistics.comparisons import contrasts
from cancer_survival.statistics.comparisons.differences import Difference, compare_rates, error_from_survivors
from cancer_survival.statistics.comparisons.groups import Groups, Request
from cancer_survival.statistics.comparisons.tests import all_tests
from cancer_survival.udfs.adapter import macro_udf, table_udf


def _groups(request: dict[str, Any], days: Table) -> Groups:
    return Groups(Request(**{**request, "scores": json.loads(request["scores"])}), days)


@table_udf(test="varchar", statistic="double", degrees_of_freedom="integer", p_value="double", status="varchar")
def survival_test_rows(request: dict[str, Any], days: Table, intervals: Table) -> Iterator[Rows]:
    return all_tests(_groups(request, days), intervals)


@table_udf(
    **dict.fromkeys(("cause", "level", "reference"), "varchar"),
    score="double",
    **dict.fromkeys(("cases", "observed"), "bigint"),
    **dict.fromkeys(("expected", "observed_over_expected", "approximate_ratio", "ratio", "lower", "upper"), "double"),
    status="varchar",
)
def survival_group_rows(request: dict[str, Any], days: Table) -> Iterator[Rows]:
    return contrasts.group_ratios(_groups(request, days))


@table_udf(
    **dict.fromkeys(("cause", "test", "level", "other_level"), "varchar"),
    **dict.fromkeys(("statistic", "p_value", "adjusted_p_value"), "double"),
)
def survival_pair_rows(request: dict[str, Any], days: Table) -> Iterator[Rows]:
    return contrasts.pairwise_tests(_groups(request, days))


@table_udf(pair_id="bigint", **dict.fromkeys(Difference._fields, "double"))
def survival_difference_rows(pairs: Table, confidence_level: float) -> Iterator[Rows]:
    first, second = (
        (pairs["estimate"], pairs["standard_error"]),
        (pairs["reference_estimate"], pairs["reference_error"]),
    )
    yield {"pair_id": pairs["pair_id"], **compare_rates(*first, *second, confidence_level)._asdict()}


@macro_udf
def survival_compare_published(**given: Any) -> dict[str, float]:
    rates = read_published_rates(given)
    first, second = (
        (each.rate, error_from_survivors(each.rate, each.survivors) if each.survivors else each.standard_error or 0)
        for each in (rates.first, rates.second)
    )
    return {name: float(value) for name, value in compare_rates(*first, *second)._asdict().items()}
