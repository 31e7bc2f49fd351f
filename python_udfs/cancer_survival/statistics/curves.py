"""The Kaplan-Meier curves of a stratum, day by day."""

from collections.abc import Iterator

import numpy as np

from cancer_survival.statistics.arrays import DAYS_A_YEAR, Rows, flatten
from cancer_survival.statistics.confidence import confidence_limits
from cancer_survival.statistics.observed import daily_steps
from cancer_survival.statistics.steps import peto_variance
from cancer_survival.statistics.stratum import Stratum


def kaplan_meier_curves(stratum: Stratum) -> Iterator[Rows]:
    """One row for each method and day of death or censoring, up to the horizon."""
    options, counts = stratum.options, stratum.counts.total()
    exits = counts.deaths + counts.censored
    shown = (exits > 0) & (counts.days <= options.end_days[-1])
    for by_cause in (False, True) if options.has_causes else (False,):
        deaths = counts.events(by_cause)
        survival, variance = daily_steps(counts, counts, by_cause).accumulate()
        if options.variance == "peto":
            variance = peto_variance(survival, counts.at_risk - deaths)
        standard_error = np.where(survival > 0, np.sqrt(variance), np.nan)
        lower, upper = confidence_limits(survival, standard_error, options.confidence, options.confidence_level)
        columns = {
            "stratum_id": stratum.ids[..., np.newaxis],
            "method": "cause_specific_kaplan_meier" if by_cause else "kaplan_meier",
            "day": counts.days,
            "years": counts.days / DAYS_A_YEAR,
            "at_risk": counts.at_risk,
            "deaths": deaths,
            "censored": exits - deaths,
            "estimate": survival,
            "standard_error": standard_error,
            "lower": lower,
            "upper": upper,
        }
        yield flatten(columns, shown)
