"""Tests of equal net survival. Arrays have a row for each layer and interval, and a column for each group."""

import numpy as np

from cancer_survival.statistics.arrays import Floats, Ints, divide
from cancer_survival.statistics.comparisons.chi_square import Scores
from cancer_survival.statistics.regression.grouped import grouped_likelihood
from cancer_survival.statistics.regression.newton import maximise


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


def hakulinen_tenkanen(
    at_risk: Floats, deaths: Floats, expected_survival: Floats, interval: Ints, layer: Ints
) -> tuple[float, int]:
    """The likelihood-ratio chi-square for proportional excess hazards against equal ones, and its degrees of freedom.

    Both models have an excess hazard for each interval and a ratio for each layer. NaN if either fit fails.
    """
    is_used = at_risk > 0
    if not is_used.any():
        return np.nan, 0
    row, group = np.nonzero(is_used)
    baseline = _indicators(interval[row])
    equal = np.hstack([baseline, _indicators(layer[row])[:, 1:]])
    unequal = np.hstack([equal, _indicators(group)[:, 1:]])
    counts = at_risk[is_used], deaths[is_used], expected_survival[is_used]

    start = np.zeros(unequal.shape[1])
    start[: baseline.shape[1]] = np.log((deaths[is_used] @ baseline + 0.5) / (at_risk[is_used] @ baseline + 1))
    restricted, full = (
        maximise(grouped_likelihood(each, *counts), start[: each.shape[1]]) for each in (equal, unequal)
    )
    statistic = np.maximum(2 * (full.log_likelihood - restricted.log_likelihood), 0)
    return float(statistic), int(np.linalg.matrix_rank(unequal) - np.linalg.matrix_rank(equal))


def _indicators(values: Ints) -> Floats:
    return np.equal.outer(values, np.unique(values)).astype(float)
