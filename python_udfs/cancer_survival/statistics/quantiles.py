"""The median and quartiles of survival time (Estève 1994, formulas 4.13 to 4.16)."""

import numpy as np

from cancer_survival.statistics.arrays import Floats, Rows, Table
from cancer_survival.statistics.curves import BY_CAUSE, daily_curve
from cancer_survival.statistics.reliability import SMALL_NUMBERS, Note
from cancer_survival.statistics.stratum import Stratum

QUANTILES = np.array([0.25, 0.5, 0.75])
ROUNDING = 1e-12  # a product that is exactly one half on paper may be a little above it here
LIMITS = ("estimate", "lower", "upper")


def quantile_rows(stratum: Stratum, methods: list[str], curves: Table) -> Rows:
    """From each method's unstandardised curve at the intervals' ends. Kaplan-Meier's are read off its daily steps."""
    years = stratum.options.breaks_years[1:]
    times = survival_quantiles(years, *(curves[name] for name in LIMITS), is_stepped=False)
    for at, method in enumerate(methods):
        if method in BY_CAUSE:
            daily = daily_curve(stratum.options, stratum.counts.total, BY_CAUSE[method])
            is_step = (daily["deaths"] > 0) & (daily["day"] <= stratum.options.end_days[-1])
            estimate, lower, upper = (np.where(is_step, daily[name], np.nan) for name in LIMITS)
            times[:, at] = np.fmin(
                survival_quantiles(years, *(curves[name][at] for name in LIMITS), is_stepped=True),
                survival_quantiles(daily["years"], estimate, lower, upper, is_stepped=True),
            )
    interval = np.minimum(np.searchsorted(years, times[0]), len(years) - 1)
    biases = np.take_along_axis(np.where(np.isnan(curves["estimate"]), 0, curves["flags"]), interval, -1) & ~int(
        SMALL_NUMBERS
    )
    notes = np.where(np.isnan(times[0]), Note.NOT_REACHED, biases + Note.UPPER_NOT_REACHED * np.isnan(times[2]))
    names = np.reshape(methods, (-1,) + (1,) * (notes.ndim - 1))
    labels = {"measure": "quantile", "stratum_id": stratum.ids[..., np.newaxis], "method": names}
    return labels | {"given": QUANTILES, "years": times[0], "lower": times[1], "upper": times[2], "flags": notes}


def crossing_times(years: Floats, curves: Floats, is_stepped: bool) -> Floats:
    """When each curve first falls to 1 - quantile, or NaN if it never does. Quantiles replace time as the last axis.

    A stepped curve gets there at a death. Any other is joined by straight lines, from 1 at diagnosis. The crossings of
    a curve's confidence limits are the limits of its quantiles.
    """
    years, curves = np.insert(np.broadcast_to(years, curves.shape), 0, 0, axis=-1), np.insert(curves, 0, 1, axis=-1)
    reached = curves[..., np.newaxis, :] <= (1 - QUANTILES + ROUNDING)[:, np.newaxis]
    after = reached.argmax(axis=-1)
    (start, end), (above, below) = (
        [np.take_along_axis(values, point, axis=-1) for point in (after - 1, after)] for values in (years, curves)
    )
    end = np.where(reached.any(axis=-1), end, np.nan)
    if is_stepped:
        return end
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.minimum((above - (1 - QUANTILES)) / (above - below), 1)
    return np.asarray(start + share * (end - start))


def survival_quantiles(years: Floats, estimate: Floats, lower: Floats, upper: Floats, *, is_stepped: bool) -> Floats:
    """The quantiles, their lower limits and their upper limits. A curve at zero has passed every lower limit."""
    return crossing_times(years, np.array([estimate, np.where(estimate == 0, 0, lower), upper]), is_stepped)
