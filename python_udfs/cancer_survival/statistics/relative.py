"""Expected survival, and the estimators that set deaths against the population's."""

import numpy as np

from cancer_survival.statistics.arrays import Floats, divide
from cancer_survival.statistics.counts import IntervalSums
from cancer_survival.statistics.steps import Steps, excess_hazard_steps


def expected_ederer1(sums: IntervalSums) -> Floats:
    """Conditional expected survival of all who were diagnosed, whatever became of them (Estève 1994, formula 4.20)."""
    return divide(sums.cohort_at_end, sums.cohort_at_start)


def expected_ederer2(sums: IntervalSums, width_years: Floats) -> Floats:
    """Conditional expected survival of those at risk (Estève 1994, formulas 4.32 and 4.34), from their mean hazard."""
    rate = np.where(sums.at_risk + sums.entered > 0, divide(sums.expected_deaths, sums.person_years, 0), np.nan)
    return np.exp(-width_years * rate)


def expected_hakulinen(sums: IntervalSums) -> Floats:
    """The actuarial survival of a population cohort censored as the cases could have been (Estève 1994, 4.35)."""
    half_withdrawn = sums.potential_withdrawn / 2
    return divide(sums.potential_at_end + half_withdrawn, sums.potential_at_start - half_withdrawn)


def person_years_steps(sums: IntervalSums, squared: IntervalSums, width_years: Floats) -> Steps:
    """Reeves 1999."""
    return excess_hazard_steps(sums.deaths, sums.expected_deaths, sums.person_years, squared.deaths, width_years)


def pohar_perme_steps(sums: IntervalSums, squared: IntervalSums, width_years: Floats) -> Steps:
    """The same, with deaths and time weighted by 1 / expected survival since diagnosis."""
    # Weighted time is a difference of large sums, so it can miss zero by a rounding error.
    time = np.where(sums.person_years > 0, sums.weighted_person_years, 0)
    return excess_hazard_steps(
        sums.weighted_deaths, sums.weighted_expected_deaths, time, squared.squared_weighted_deaths, width_years
    )
