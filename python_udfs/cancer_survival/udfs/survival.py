"""UDFs for the survival estimates of one stratum."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cancer_survival.statistics import estimates
from cancer_survival.statistics.arrays import Rows, Table
from cancer_survival.statistics.curves import kaplan_meier_curves
from cancer_survival.statistics.life_table import life_table
from cancer_survival.statistics.quantiles import QUANTILES, survival_quantiles
from cancer_survival.statistics.stratum import Options, Stratum
from cancer_survival.udfs.adapter import table_udf

LIMITS = dict.fromkeys(("standard_error", "lower", "upper"), "double")
ESTIMATE_COLUMNS = {
    "method": "varchar",
    "standardisation": "varchar",
    "years": "double",
    "estimate": "double",
    **LIMITS,
    "at_risk": "bigint",
    "reliability_note": "varchar",
}


@table_udf(**ESTIMATE_COLUMNS)
def survival_estimate_rows(options: dict[str, Any], intervals: Table, days: Table) -> Iterator[Rows]:
    yield estimates.estimates(Stratum(Options(**options), intervals, days))


@table_udf(survived_years="double", further_years="double", **ESTIMATE_COLUMNS)
def survival_conditional_rows(options: dict[str, Any], intervals: Table, days: Table) -> Iterator[Rows]:
    return estimates.conditional_estimates(Stratum(Options(**options), intervals, days))


@table_udf(
    **dict.fromkeys(("start_years", "end_years"), "double"),
    **dict.fromkeys(("at_risk", "entered", "deaths", "cancer_deaths", "unknown_cause_deaths"), "bigint"),
    **dict.fromkeys(("lost", "withdrawn"), "bigint"),
    **dict.fromkeys(("effective_at_risk", "person_years", "expected_deaths", "conditional_death"), "double"),
    **dict.fromkeys(("conditional_survival", "conditional_expected_survival"), "double"),
    **dict.fromkeys(("conditional_relative_survival", "excess_rate"), "double"),
    **dict.fromkeys(("excess_rate_lower", "excess_rate_upper"), "double"),
    **dict.fromkeys(("expected_ederer1", "expected_ederer2", "expected_hakulinen"), "double"),
)
def survival_life_table_rows(options: dict[str, Any], intervals: Table) -> Iterator[Rows]:
    stratum = Stratum(Options(**options), intervals, {})
    yield life_table(stratum.options, stratum.sums)


@table_udf(
    method="varchar",
    day="double",
    years="double",
    at_risk="bigint",
    deaths="bigint",
    censored="bigint",
    estimate="double",
    **LIMITS,
)
def survival_curve_rows(options: dict[str, Any], days: Table) -> Iterator[Rows]:
    stratum = Stratum(Options(**options), {}, days)
    return kaplan_meier_curves(stratum.options, stratum.counts)


@table_udf(quantile="double", years="double", lower="double", upper="double")
def survival_quantile_rows(is_stepped: bool, curve: Table) -> Iterator[Rows]:
    order = np.argsort(curve["years"])
    years, estimate, lower, upper = (curve[name][order] for name in ("years", "estimate", "lower", "upper"))
    times = survival_quantiles(years, estimate, lower, upper, is_stepped)
    yield {"quantile": QUANTILES, "years": times[0], "lower": times[1], "upper": times[2]}
