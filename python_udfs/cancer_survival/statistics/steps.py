"""Every method is a product of conditional probabilities. Time runs along the last axis of each array."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from cancer_survival.statistics.arrays import Bools, Floats, divide


@dataclass(frozen=True)
class Steps:
    probability: Floats
    """Of surviving the step, having reached it. NaN where the data say nothing."""

    log_variance: Floats
    """What the step adds to the variance of log survival."""

    def without(self, unknown: Bools) -> Self:
        return replace(self, probability=np.where(unknown, np.nan, self.probability))

    def starting_at(self, step: int) -> Self:
        return type(self)(self.probability[..., step:], self.log_variance[..., step:])

    def accumulate(self) -> tuple[Floats, Floats]:
        """Survival and its variance (Estève 1994, formula 4.7). A curve that has reached zero stays there."""
        survival = self.probability.cumprod(axis=-1)
        survival[np.logical_or.accumulate(survival == 0, axis=-1)] = 0
        return survival, survival**2 * self.log_variance.cumsum(axis=-1)


def binomial_steps(deaths: Floats, escaped: Floats, squared_deaths: Floats, squared_escaped: Floats) -> Steps:
    """Steps in which `deaths` die and `escaped` do not.

    The squared counts sum each case's squared weight, and give the sandwich variance of a weighted proportion.
    With equal weights it is Greenwood's d / (n (n - d)) (Estève 1994, formula 4.6).
    """
    at_risk = deaths + escaped
    odds = divide(deaths, escaped, 0)
    return Steps(divide(escaped, at_risk), divide(squared_deaths + squared_escaped * odds**2, at_risk**2, 0))


def excess_hazard_steps(
    deaths: Floats, expected_deaths: Floats, person_years: Floats, squared_deaths: Floats, width_years: Floats
) -> Steps:
    """Steps with a constant excess rate (O - E) / Y and Poisson deaths (Reeves 1999, formula 4)."""
    scale = divide(width_years, person_years)
    return Steps(np.exp(-scale * (deaths - expected_deaths)), np.nan_to_num(scale**2 * squared_deaths))


def peto_variance(survival: Floats, still_at_risk: Floats) -> Floats:
    """Estève 1994, formula 4.3, with the number still at risk at the step's end."""
    return np.where(survival == 0, 0, divide(survival**2 * (1 - survival), still_at_risk))
