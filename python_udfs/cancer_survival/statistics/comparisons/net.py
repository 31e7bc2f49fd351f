"""Tests of equal net survival. Arrays have a row for each interval of each layer, and a column for each group."""

import numpy as np

from cancer_survival.statistics.arrays import Floats, Ints, divide
from cancer_survival.statistics.comparisons.chi_square import Scores
from cancer_survival.statistics.regression.grouped import grouped_likelihood
from cancer_survival.statistics.regression.newton import maximise

# In years. With a step for every month, many excess hazards stick at zero and the test rejects far too often.
BASELINE_STEPS = np.concatenate([[1 / 12, 0.25, 0.5], np.arange(1, 100)])


def graffeo(excess_deaths: Floats, person_years: Floats, squared_deaths: Floats) -> Scores:
    """The log-rank-type test of Grafféo and others 2016, on sums with Pohar Perme's weights.

    A group's share of those at risk is taken as constant within an interval: its share of the weighted time.
    """
    share = divide(person_years, person_years.sum(axis=1, keepdims=True), 0)
    values = (excess_deaths - share * excess_deaths.sum(axis=1, keepdims=True)).sum(axis=0)
    covariance = np.zeros((len(values), len(values)))
    for own, squared in zip(np.eye(len(values)), squared_deaths.T, strict=True):
        covariance += ((own - share).T * squared) @ (own - share)
    return Scores(values, covariance)


def hakulinen_tenkanen(at_risk: Floats, deaths: Floats, expected_survival: Floats, breaks: Floats) -> tuple[float, int]:
    """The likelihood-ratio chi-square for proportional excess hazards against equal ones, and its degrees of freedom.

    Both models have a stepwise excess hazard and a ratio for each layer. `breaks` are in years. NaN if a fit fails.
    """
    is_used = at_risk > 0
    row, group = np.nonzero(is_used)
    layer, interval = np.divmod(row, len(breaks) - 1)
    baseline = _indicators(np.searchsorted(BASELINE_STEPS, breaks[interval], side="right"))
    equal = np.hstack([baseline, _indicators(layer)[:, 1:]])
    unequal = np.hstack([equal, _indicators(group)[:, 1:]])
    at_risk, deaths, width = at_risk[is_used], deaths[is_used], np.diff(breaks)[interval]

    def best(matrix: Floats) -> float:
        start = np.zeros(matrix.shape[1])
        start[: baseline.shape[1]] = np.log((deaths @ baseline + 0.5) / ((at_risk * width) @ baseline))
        return maximise(
            grouped_likelihood(matrix, at_risk, deaths, expected_survival[is_used], width), start
        ).log_likelihood

    degrees = int(np.linalg.matrix_rank(unequal) - np.linalg.matrix_rank(equal)) if len(row) else 0
    return float(np.maximum(2 * (best(unequal) - best(equal)), 0)) if degrees else np.nan, degrees


def _indicators(values: Ints) -> Floats:
    return np.equal.outer(values, np.unique(values)).astype(float)
