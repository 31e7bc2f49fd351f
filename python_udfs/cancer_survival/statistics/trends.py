"""The change in survival over calendar time."""

import numpy as np
import scipy

from cancer_survival.statistics.arrays import Floats, Ints, Rows, divide
from cancer_survival.statistics.confidence import normal_quantile


def weighted_lines(series: Ints, midpoint: Floats, estimate: Floats, standard_error: Floats, level: float) -> Rows:
    """For each series, the slope by least squares weighted with inverse variances, which are taken as known."""
    ids, first, place = np.unique(series, return_index=True, return_inverse=True)
    weight = standard_error**-2.0
    time = midpoint - midpoint[first][place]  # so that equal midpoints cancel exactly
    time -= (np.bincount(place, weight * time) / np.bincount(place, weight))[place]
    information = np.bincount(place, weight * time**2)
    slope, error = divide(np.bincount(place, weight * time * estimate), information), np.sqrt(divide(1, information))
    margin = normal_quantile(level) * error
    return {
        "line_id": ids,
        "change_per_year": slope,
        "standard_error": error,
        "lower": slope - margin,
        "upper": slope + margin,
        "p_value": 2 * scipy.special.ndtr(-np.abs(slope) / error),
    }
