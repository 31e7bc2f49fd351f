"""The Kaplan-Meier curves of a stratum, day by day."""

from collections.abc import Iterator

import numpy as np

from cancer_survival.statistics.arrays import DAYS_A_YEAR, Ints, Rows, Table, flatten
from cancer_survival.statistics.confidence import confidence_limits
from cancer_survival.statistics.counts import ONE_STRATUM, DailyCounts
from cancer_survival.statistics.observed import daily_steps
from cancer_survival.statistics.steps import peto_variance
from cancer_survival.statistics.stratum import Options

BY_CAUSE = {"kaplan_meier": False, "cause_specific_kaplan_meier": True}


def kaplan_meier_curves(options: Options, counts: DailyCounts, ids: Ints = ONE_STRATUM) -> Iterator[Rows]:
    """One row for each method and day of death or censoring, up to the horizon. `counts` are of all ages."""
    for method, by_cause in BY_CAUSE.items():
        if options.wants(method) and (options.has_causes or not by_cause):
            curve = daily_curve(options, counts, by_cause)
            is_shown = (curve["deaths"] + curve["censored"] > 0) & (curve["day"] <= options.end_days[-1])
            yield flatten({"stratum_id": ids[..., np.newaxis], "method": method, **curve}, is_shown)


def daily_curve(options: Options, counts: DailyCounts, by_cause: bool) -> Table:
    deaths = counts.events(by_cause)
    survival, variance = daily_steps(counts, counts, by_cause).accumulate()
    if options.variance == "peto":
        variance = peto_variance(survival, counts.at_risk - deaths)
    standard_error = np.where(survival > 0, np.sqrt(variance), np.nan)
    lower, upper = confidence_limits(survival, standard_error, options.confidence, options.confidence_level)
    return {
        "day": counts.days,
        "years": counts.days / DAYS_A_YEAR,
        "at_risk": counts.at_risk,
        "deaths": deaths,
        "censored": counts.deaths + counts.censored - deaths,
        "estimate": survival,
        "standard_error": standard_error,
        "lower": lower,
        "upper": upper,
    }
