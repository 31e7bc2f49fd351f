"""UDFs for indices, trends and prevalence."""

from collections.abc import Iterator

import numpy as np

from cancer_survival.config.headlines import RELATIVE_METHODS
from cancer_survival.statistics.arrays import Rows, Table
from cancer_survival.statistics.confidence import confidence_limits
from cancer_survival.statistics.prevalence import living_among_lost
from cancer_survival.statistics.trends import weighted_lines
from cancer_survival.udfs.adapter import table_udf
from cancer_survival.udfs.survival import LIMITS


@table_udf(row_id="bigint", **LIMITS)
def survival_index_rows(sums: Table, method: str, confidence: str, confidence_level: float) -> Iterator[Rows]:
    estimate = sums["estimate"]
    error = np.where(estimate > 0, np.sqrt(sums["variance"]), np.nan)
    lower, upper = confidence_limits(estimate, error, confidence, confidence_level, method not in RELATIVE_METHODS)
    lower, upper = np.minimum(lower, estimate), np.maximum(upper, estimate)  # weights can add up to just over 1
    yield {"row_id": sums["row_id"], "standard_error": error, "lower": lower, "upper": upper}


@table_udf(line_id="bigint", change_per_year="double", **LIMITS, p_value="double")
def survival_trend_rows(points: Table, confidence_level: float) -> Iterator[Rows]:
    series, midpoint = points["line_id"], points["midpoint"]
    yield weighted_lines(series, midpoint, points["estimate"], points["standard_error"], confidence_level)


@table_udf(living="double", **LIMITS)
def survival_prevalence_rows(exits: Table, lost: Table) -> Iterator[Rows]:
    yield living_among_lost(exits, lost)
