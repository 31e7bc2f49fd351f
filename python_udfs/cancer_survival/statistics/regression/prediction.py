"""Survival that a fitted model predicts, averaged over cases, with its variance by the delta method."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from cancer_survival.config.regressions import FOLLOW_UP
from cancer_survival.statistics.arrays import Floats, Table
from cancer_survival.statistics.regression.design import Design
from cancer_survival.statistics.regression.models import Model
from cancer_survival.statistics.regression.newton import Fit
from cancer_survival.statistics.regression.rates import moment
from cancer_survival.statistics.regression.sample import select

PATTERNS_AT_ONCE = 5000


class Baseline(NamedTuple):
    """A pattern's cumulative hazard at time t is the sum over pieces k of hazard[k, t] * exp(its predictor in k)."""

    hazard: Floats
    gradient: Floats
    """Of a single piece's hazard in the parameters, by time; zeros if it depends on none."""
    variance: Floats
    """Of a single piece's hazard, by time, were the parameters known; zeros but for Cox's model."""


class Group(NamedTuple):
    """Patterns that share a baseline, and their numbers of cases."""

    baseline: Baseline
    values: Table
    cases: Floats


def parametric_baseline(model: Model, fit: Fit, years: Floats) -> Baseline:
    """The time spent in each interval (Estève 1994, formula 4.40), or the integral of Pocock's decay."""
    gradient, variance = np.zeros((len(years), len(fit.estimate))), np.zeros(len(years))
    if len(model.intervals):
        start, end = model.intervals.T[:, :, None]
        return Baseline(np.clip(years, start, end) - start, gradient, variance)
    gradient[:, 0] = moment(1, fit.estimate[0], years)
    return Baseline(moment(0, fit.estimate[0], years)[None], gradient, variance)


def average_survival(design: Design, fit: Fit, groups: Iterable[Group]) -> tuple[Floats, Floats]:
    """The mean over cases of exp(-cumulative hazard) (formulas 4.37 and 4.41), and its standard error.

    The case mix counts as fixed. There is no standard error from the time when a baseline rate of zero applies.
    """
    cases, sums = 0.0, []
    for group in groups:
        survivors, gradient, slope = map(sum, zip(*_sums(design, fit.estimate, group), strict=True))
        cases += group.cases.sum()
        sums.append((survivors, gradient, np.square(slope) * group.baseline.variance))
    survival, gradient, baseline_variance = (np.sum(part, axis=0) for part in zip(*sums, strict=True))
    variance = baseline_variance + ((gradient @ np.nan_to_num(fit.covariance)) * gradient).sum(axis=1)
    return survival / cases, np.where(gradient[:, fit.unidentified].any(axis=1), np.nan, np.sqrt(variance) / cases)


def _sums(design: Design, estimate: Floats, group: Group) -> Iterator[tuple[Floats, Floats, Floats]]:
    """By time: expected survivors, and how fast they fall with each parameter and with the baseline's hazard."""
    baseline = group.baseline
    for first in range(0, len(group.cases), PATTERNS_AT_ONCE):
        rows = slice(first, first + PATTERNS_AT_ONCE)
        values, cases = select(group.values, rows), group.cases[rows]
        matrices = [design.matrix({**values, FOLLOW_UP: np.full(len(cases), k)}) for k in range(len(baseline.hazard))]
        rates = np.exp(np.array(matrices) @ estimate)
        survivors = cases * np.exp(-baseline.hazard.T @ rates)
        slope = survivors @ rates[0]
        gradient = slope[:, None] * baseline.gradient
        for hazard, rate, matrix in zip(baseline.hazard, rates, matrices, strict=True):
            gradient += hazard[:, None] * ((survivors * rate) @ matrix)
        yield survivors.sum(axis=1), gradient, slope
