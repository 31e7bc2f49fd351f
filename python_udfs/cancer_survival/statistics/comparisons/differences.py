"""The difference between two independent survival estimates at one time (Estève 1994, formula 4.42)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cancer_survival.statistics.arrays import Floats, divide
from cancer_survival.statistics.comparisons.chi_square import p_value
from cancer_survival.statistics.confidence import normal_quantile
from cancer_survival.statistics.steps import peto_variance


class Difference(NamedTuple):
    difference: Floats
    standard_error: Floats
    lower: Floats
    upper: Floats
    z: Floats
    p_value: Floats


def compare_rates(
    first: ArrayLike, first_error: ArrayLike, second: ArrayLike, second_error: ArrayLike, level: float = 0.95
) -> Difference:
    """The first rate less the second, from their standard errors. With no variance at all there is no test."""
    difference = np.subtract(first, second, dtype=float)
    error = np.hypot(first_error, second_error)
    margin = np.where(error > 0, normal_quantile(level) * error, np.nan)
    z = divide(difference, error)
    return Difference(difference, error, difference - margin, difference + margin, z, p_value(z**2))


def error_from_survivors(rate: ArrayLike, survivors: ArrayLike) -> Floats:
    """An upper limit for the standard error of observed survival, from the number still alive and followed."""
    return np.sqrt(peto_variance(np.asarray(rate, dtype=float), np.asarray(survivors, dtype=float)))
