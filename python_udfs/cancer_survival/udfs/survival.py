"""UDFs for survival estimates. Each takes a stack of strata, as the `stratum_rows` macro passes it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cancer_survival.statistics.arrays import Rows, Table
from cancer_survival.statistics.competing_risks import competing_risks
from cancer_survival.statistics.counts import DailyCounts, IntervalSums
from cancer_survival.statistics.curves import kaplan_meier_curves
from cancer_survival.statistics.estimates import conditional_estimates, estimates
from cancer_survival.statistics.life_table import life_table
from cancer_survival.statistics.loss.bounds import bounds
from cancer_survival.statistics.methods import methods
from cancer_survival.statistics.stratum import Stratum
from cancer_survival.udfs.adapter import table_udf
from cancer_survival.udfs.labels import with_label
from cancer_survival.udfs.stacks import stack, stacked_options

LIMITS = dict.fromkeys(("standard_error", "lower", "upper"), "double")
ESTIMATE_COLUMNS = {
    "label": "bigint",
    "given": "double",
    "years": "double",
    "estimate": "double",
    **LIMITS,
    "at_risk": "integer",
}


@table_udf(stratum_id="integer", **ESTIMATE_COLUMNS)
def survival_estimate_rows(
    options: dict[str, Any], strata: Table, boundary_sums: Table, partial_sums: Table, days: Table
) -> Iterator[Rows]:
    return map(with_label, _measures(stack(options, strata, boundary_sums, partial_sums, days)))


def _measures(stratum: Stratum) -> Iterator[Rows]:
    found = methods(stratum)
    yield from estimates(stratum, found)
    if stratum.options.is_subdivision:
        return
    yield from conditional_estimates(stratum, found)
    yield from competing_risks(stratum)
    if stratum.options.standardised_risks:
        yield from competing_risks(stratum, is_standardised=True)
    if not stratum.options.has_late_entry:
        yield bounds(stratum)


@table_udf(stratum_id="integer", interval_number="integer", **dict.fromkeys(IntervalSums.__annotations__, "double"))
def survival_interval_rows(
    options: dict[str, Any], strata: Table, boundary_sums: Table, partial_sums: Table
) -> Iterator[Rows]:
    """Each interval's totals over all ages."""
    stratum = stack(options, strata, boundary_sums, partial_sums, {})
    numbers = np.arange(len(stratum.options.end_days)) + 1
    yield {"stratum_id": stratum.ids[:, np.newaxis], "interval_number": numbers, **vars(stratum.sums.total())}


@table_udf(
    stratum_id="integer",
    **dict.fromkeys(("start_years", "end_years"), "double"),
    **dict.fromkeys(("at_risk", "entered", "deaths", "cancer_deaths", "unknown_cause_deaths"), "bigint"),
    **dict.fromkeys(("lost", "withdrawn"), "bigint"),
    **dict.fromkeys(("effective_at_risk", "person_years", "expected_deaths", "conditional_death"), "double"),
    **dict.fromkeys(("conditional_survival", "conditional_expected_survival"), "double"),
    **dict.fromkeys(("conditional_relative_survival", "excess_rate"), "double"),
    **dict.fromkeys(("excess_rate_lower", "excess_rate_upper"), "double"),
    **dict.fromkeys(("expected_ederer1", "expected_ederer2", "expected_hakulinen"), "double"),
)
def survival_life_table_rows(
    options: dict[str, Any], strata: Table, boundary_sums: Table, partial_sums: Table
) -> Iterator[Rows]:
    """The sums are those of all ages."""
    yield life_table(stack({**options, "standard_weights": None}, strata, boundary_sums, partial_sums, {}))


@table_udf(
    stratum_id="integer",
    method="varchar",
    day="double",
    years="double",
    at_risk="bigint",
    deaths="bigint",
    censored="bigint",
    estimate="double",
    **LIMITS,
)
def survival_curve_rows(given: dict[str, Any], strata: Table, days: Table) -> Iterator[Rows]:
    options, ids = stacked_options(given, strata)
    all_ages = DailyCounts.from_table({**days, "band_id": 0 * days["band_id"]}, 1, options.end_days, ids).total
    return kaplan_meier_curves(options, all_ages, ids)
