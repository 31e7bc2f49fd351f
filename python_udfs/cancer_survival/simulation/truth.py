"""The excess hazard of the simulated cancers: a piecewise-constant baseline times a ratio for each patient."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cancer_survival.simulation import sites
from cancer_survival.simulation.scenario import Scenario
from cancer_survival.statistics.arrays import Floats, Ints

BASELINE_BREAKS_YEARS = np.array([0, 0.5, 1, 2, 3, 5, 1000])
BASELINE_RATES = np.array([0.24, 0.16, 0.10, 0.06, 0.04, 0.015])
RATIO_PER_STAGE = 2.0
LOG_RATIO_PER_YEAR_OF_AGE = 0.025
REFERENCE_AGE = 65

_CUMULATIVE_BASELINE = np.append(0, np.cumsum(BASELINE_RATES * np.diff(BASELINE_BREAKS_YEARS)))


def stage_ratio(scenario: Scenario, stage: Ints) -> Floats:
    """Against a stage midway between the first and the last."""
    return np.asarray(np.power(RATIO_PER_STAGE, stage - (scenario.stages + 1) / 2))


def hazard_ratio(scenario: Scenario, site: Ints, stage: Ints, age: Ints) -> Floats:
    """Each patient's excess hazard over the baseline. Age is in completed years at diagnosis."""
    age_ratio = np.exp(scenario.excess_depends_on_age * LOG_RATIO_PER_YEAR_OF_AGE * (age - REFERENCE_AGE))
    return np.asarray(scenario.excess * sites.HAZARD_RATIOS[site] * stage_ratio(scenario, stage) * age_ratio)


def cumulative_baseline(years: Floats) -> Floats:
    return np.asarray(np.interp(years, BASELINE_BREAKS_YEARS, _CUMULATIVE_BASELINE))


def years_to_reach(baseline_hazard: Floats) -> Floats:
    """The inverse of `cumulative_baseline`."""
    return np.asarray(np.interp(baseline_hazard, _CUMULATIVE_BASELINE, BASELINE_BREAKS_YEARS))


def true_net_survival(cases: pd.DataFrame, years: float, weights: ArrayLike | None = None) -> float:
    """The mean of exp(-cumulative excess hazard) over any rows of `Registry.cases`, at `years` after diagnosis.

    A second primary adds no hazard: its patient carries on along the first tumour's.
    """
    start = cases["years_since_first_primary"].to_numpy()
    hazard = cases["hazard_ratio"].to_numpy() * (cumulative_baseline(start + years) - cumulative_baseline(start))
    return float(np.average(np.exp(-hazard), weights=None if weights is None else np.asarray(weights, dtype=float)))
