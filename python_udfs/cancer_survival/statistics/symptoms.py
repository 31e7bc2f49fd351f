"""Patterns in a stratum's sums that betray a biased estimate. Time runs along the last axis of each array."""

import numpy as np

from cancer_survival.statistics.arrays import Bools, Floats, divide
from cancer_survival.statistics.counts import IntervalSums

# Among few at risk every case holds a large share, and other notes say so. This one is about the weights.
HEAVY_RATIO = 10
# In standard deviations. High, because every interval of every stratum gets its chance to pass it.
BEYOND_CHANCE = 4


def dominant_share(sums: IntervalSums) -> Floats:
    """The share of Pohar Perme's weight that the heaviest case holds at each interval's end, or 0 if it is not heavy.

    A case is heavy if it outweighs HEAVY_RATIO average others.
    """
    others = sums.surviving_weight - sums.largest_weight
    is_heavy = sums.largest_weight * (sums.survivors - 1) > HEAVY_RATIO * others
    return np.where(is_heavy & (sums.survivors > 1), divide(sums.largest_weight, sums.surviving_weight, 0), 0)


def hazard_of(deaths: Floats, sums: IntervalSums) -> Floats:
    """Roughly the cumulative hazard of these deaths. Times an estimate, it is how far they move that estimate."""
    return divide(deaths, sums.at_risk + sums.entered, 0).cumsum(axis=-1)


def missing_hazard(sums: IntervalSums) -> Floats:
    """By how much deaths have fallen short of the population's since their excess peaked; 0 if chance explains it."""
    return _shortfall(sums.deaths - sums.expected_deaths, sums.expected_deaths, sums.at_risk + sums.entered)


def missing_weighted_hazard(sums: IntervalSums) -> Floats:
    """The same with Pohar Perme's weights, under which the old alone can make a curve rise."""
    mean_weight = divide(sums.weighted_expected_deaths, sums.expected_deaths, 0)
    # Deaths that are missing add nothing to the observed variance, so the expected ones set a floor.
    variance = np.maximum(sums.squared_weighted_deaths, mean_weight * sums.weighted_expected_deaths)
    return _shortfall(sums.weighted_deaths - sums.weighted_expected_deaths, variance, sums.surviving_weight)


def _shortfall(excess: Floats, variance: Floats, at_risk: Floats) -> Floats:
    total = _from_zero(excess)
    is_peak = total == np.maximum.accumulate(total, axis=-1)
    peak = np.maximum.accumulate(is_peak * np.arange(total.size).reshape(total.shape), axis=-1)

    def since_peak(running: Floats) -> Floats:
        return np.asarray(running - running.take(peak))[..., 1:]

    is_beyond_chance = since_peak(total) ** 2 > BEYOND_CHANCE**2 * since_peak(_from_zero(variance))
    return np.where(is_beyond_chance, -since_peak(_from_zero(divide(excess, at_risk, 0))), 0)


def _from_zero(values: Floats) -> Floats:
    return np.cumulative_sum(values, axis=-1, include_initial=True)


def disputed_hazard(sums: IntervalSums) -> Floats:
    """How far the hazard of deaths from other causes is from the population's; 0 if chance explains it.

    Deaths of unknown cause may be on either side, so they explain a gap of their own size.
    """
    gap = sums.deaths - sums.cancer_deaths - sums.expected_deaths
    unexplained = np.abs(gap.cumsum(axis=-1)) - sums.unknown_cause_deaths.cumsum(axis=-1)
    # The one keeps a single death, where next to none is expected, from passing for evidence.
    chance = BEYOND_CHANCE * np.sqrt(sums.expected_deaths.cumsum(axis=-1) + 1)
    return np.where(unexplained > chance, np.abs(hazard_of(gap, sums)), 0)


def so_far(holds: Bools) -> Bools:
    """An estimate multiplies the intervals up to its time, so it inherits the fault of any of them."""
    return np.logical_or.accumulate(holds, axis=-1)
