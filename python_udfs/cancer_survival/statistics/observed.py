"""Observed survival: actuarial and Kaplan-Meier, from all causes or from the cancer alone.

`squared` holds the same counts as its neighbour, with the cases' weights squared.
"""

import numpy as np

from cancer_survival.statistics.arrays import Bools, Floats, Ints
from cancer_survival.statistics.counts import DailyCounts, IntervalSums, scatter
from cancer_survival.statistics.steps import Steps, binomial_steps


def effective_at_risk(sums: IntervalSums) -> Floats:
    deaths, escaped = _actuarial_counts(sums, cause_specific=False)
    return deaths + escaped


def actuarial_steps(sums: IntervalSums, squared: IntervalSums, cause_specific: bool = False) -> Steps:
    """Estève 1994, Table 4.1; dos Santos Silva 1999, Table 12.3 for one cause."""
    return binomial_steps(*_actuarial_counts(sums, cause_specific), *_actuarial_counts(squared, cause_specific))


def _actuarial_counts(sums: IntervalSums, cause_specific: bool) -> tuple[Floats, Floats]:
    """The deaths, and the rest of the effective number at risk. A censored or late case counts for half."""
    deaths = sums.cancer_deaths if cause_specific else sums.deaths
    censored = sums.lost + sums.withdrawn + (sums.deaths - deaths)
    # Without the floor, a few late entrants who die could push the probability of death to 1, or past it.
    floor = np.maximum(sums.survivors / 2, censored / 4)
    return deaths, np.maximum(sums.survivors + (censored - sums.entered) / 2, floor)


def daily_steps(counts: DailyCounts, squared: DailyCounts, cause_specific: bool = False) -> Steps:
    """The Kaplan-Meier factor of each day (Estève 1994, Table 4.2)."""
    days, factors = _daily_factors(counts, squared, cause_specific)
    shape = counts.at_risk.shape
    steps = Steps(np.ones(shape), scatter(factors.log_variance, days, shape))
    steps.probability.put(days, factors.probability)
    has_ended = after_last_censoring(counts, counts.days, cause_specific)
    return steps.without(counts.is_empty.take(counts.interval_places) | has_ended)


def kaplan_meier_steps(counts: DailyCounts, squared: DailyCounts, cause_specific: bool, has_ended: Bools) -> Steps:
    """The daily factors multiplied up to each interval's end, a death on that day included."""
    days, factors = _daily_factors(counts, squared, cause_specific)
    intervals = counts.interval_places.take(days)
    probability, log_variance = np.ones(counts.is_empty.shape), np.zeros(counts.is_empty.shape)
    np.multiply.at(probability.ravel(), intervals, factors.probability)
    np.add.at(log_variance.ravel(), intervals, factors.log_variance)
    return Steps(probability[..., :-1], log_variance[..., :-1]).without(counts.is_empty[..., :-1] | has_ended)


def _daily_factors(counts: DailyCounts, squared: DailyCounts, cause_specific: bool) -> tuple[Ints, Steps]:
    """The places of the days with a death, in a flattened array, and their factors. Other days change nothing.

    So days with nobody at risk, as late entry may bring, are bridged. The callers see that they fill no interval.
    """
    days = np.flatnonzero(counts.events(cause_specific) > 0)
    deaths, squared_deaths = counts.events(cause_specific).take(days), squared.events(cause_specific).take(days)
    escaped, squared_escaped = counts.at_risk.take(days) - deaths, squared.at_risk.take(days) - squared_deaths
    return days, binomial_steps(deaths, escaped, squared_deaths, squared_escaped)


def after_last_censoring(counts: DailyCounts, days: Floats, cause_specific: bool = False) -> Bools:
    """Whether each of `days` is past a curve's last exit, where that exit was not the event."""
    day, deaths, censored, events = (
        np.take_along_axis(each, counts.last_exit, -1)
        for each in (counts.days, counts.deaths, counts.censored, counts.events(cause_specific))
    )
    has_no_exit = deaths + censored == 0
    return np.asarray(has_no_exit | ((deaths + censored > events) & (days > day)))
