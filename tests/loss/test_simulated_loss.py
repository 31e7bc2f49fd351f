"""Simulated cohorts in which advanced stage brings both early death and early loss. `pytest -s` prints the figures."""

import numpy as np
import pytest

from cancer_survival.statistics.loss.cells import Cells, Exits
from cancer_survival.statistics.loss.recursion import AdjustedTable
from cancer_survival.statistics.loss.risks import METHODS
from cancer_survival.statistics.regression.design import Factor

# Six cells: three stages by two age groups. Rates are for a year.
STAGE, OLD = np.repeat([0, 1, 2], 2), np.tile([0, 1], 3)
CELLS = Cells([Factor("stage", ["1", "2", "3"]), Factor("age", ["young", "old"])], {"stage": STAGE, "age": OLD})
DEATH_RATE = np.array([0.04, 0.15, 0.6])[STAGE] * np.array([1, 1.5])[OLD]
LOSS_RATE = np.array([0.02, 0.08, 0.4])[STAGE]
TRUTH = np.exp(-5 * DEATH_RATE).mean()
PATIENTS, COHORTS = 2000, 200


def simulate(random, intervals):
    cell = random.integers(6, size=PATIENTS)
    death, loss = random.exponential(1 / DEATH_RATE[cell]), random.exponential(1 / LOSS_RATE[cell])
    interval = np.minimum(np.minimum(death, loss) * intervals / 5, intervals).astype(int)
    counts = np.zeros((3, intervals + 1, 6))
    np.add.at(counts, ((loss < death).astype(int), interval, cell), 1)
    return Exits.of(counts)


def actuarial(exits):
    deaths, lost, survivors = (each.sum(axis=1) for each in (exits.deaths, exits.lost, exits.survivors))
    return np.prod(1 - deaths / (deaths + survivors + lost / 2))


def adjusted(exits, method):
    table, everyone = AdjustedTable(exits, method(exits, CELLS)), CELLS.groups[:1]
    at_five_years = np.arange(len(exits.deaths))[np.newaxis] == len(exits.deaths) - 1
    estimate = table.probability(everyone).prod()
    return estimate, estimate * np.sqrt(table.log_variance(everyone, at_five_years, exits)[0, -1])


@pytest.mark.parametrize(("months", "share_left"), [(3, 0.1), (12, 0.25)])
def test_the_adjustment_removes_most_of_the_actuarial_bias(months, share_left):
    random = np.random.default_rng(2004)
    cohorts = [simulate(random, 60 // months) for _ in range(COHORTS)]
    bias = np.mean([actuarial(each) for each in cohorts]) - TRUTH
    lost = np.mean([each.lost.sum() for each in cohorts]) / PATIENTS
    print(f"\n{months}-month intervals: truth {TRUTH:.4f}, lost {lost:.0%}, actuarial bias {bias:+.4f}")
    assert bias > 0.04
    for name, method in METHODS.items():
        estimate, error = np.transpose([adjusted(each, method) for each in cohorts])
        left, covered = estimate.mean() - TRUTH, np.mean(np.abs(estimate - TRUTH) < 1.96 * error)
        print(
            f"{name}: bias {left:+.4f}, removed {1 - abs(left) / bias:.0%}, "
            f"mean standard error {error.mean():.4f}, spread {estimate.std():.4f}, coverage {covered:.0%}"
        )
        assert abs(left) < share_left * bias
        assert error.mean() == pytest.approx(estimate.std(), rel=0.15)  # three times the spread's own error
