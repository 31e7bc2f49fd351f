"""The median and quartiles of survival time (Estève 1994, formulas 4.13 to 4.16)."""

import numpy as np

from cancer_survival.statistics.arrays import Floats

QUANTILES = np.array([0.25, 0.5, 0.75])
ROUNDING = 1e-12  # a product that is exactly one half on paper may be a little above it here


def crossing_times(years: Floats, curves: Floats, is_stepped: bool) -> Floats:
    """When each curve (rows) first falls to 1 - quantile (columns), or NaN if it never does.

    A stepped curve gets there at a death. Any other is joined by straight lines, from 1 at diagnosis. The crossings of
    a curve's confidence limits are the limits of its quantiles.
    """
    years = np.concatenate([[0], years])
    curves = np.column_stack([np.ones(len(curves)), curves])
    reached = curves[:, np.newaxis, :] <= (1 - QUANTILES + ROUNDING)[:, np.newaxis]
    after = reached.argmax(axis=-1)
    end = np.where(reached.any(axis=-1), years[after], np.nan)
    if is_stepped:
        return end
    above, below = np.take_along_axis(curves, after - 1, axis=1), np.take_along_axis(curves, after, axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.minimum((above - (1 - QUANTILES)) / (above - below), 1)
    return np.asarray(years[after - 1] + share * (end - years[after - 1]))


def survival_quantiles(years: Floats, estimate: Floats, lower: Floats, upper: Floats, is_stepped: bool) -> Floats:
    """The quantiles, their lower limits and their upper limits. A curve at zero has passed every lower limit."""
    return crossing_times(years, np.array([estimate, np.where(estimate == 0, 0, lower), upper]), is_stepped)
