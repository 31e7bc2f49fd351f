"""Simulated groups with the same low excess hazard and very different ages, on monthly intervals."""

import numpy as np

from cancer_survival.statistics.comparisons import net
from cancer_survival.statistics.comparisons.chi_square import p_value

BREAKS = np.arange(61) / 12


def sums(random, ages):
    rate = 0.0001 * np.exp(0.08 * random.uniform(*ages, size=300))
    death = random.exponential(1 / (rate + 0.02))[:, np.newaxis]
    lived = np.minimum(death, BREAKS)
    weight, time, dies = np.exp(rate[:, np.newaxis] * lived), np.diff(lived), np.diff(death < BREAKS)
    weighted_deaths, weighted_expected = weight[:, 1:] * dies, np.diff(weight)
    columns = [weighted_deaths - weighted_expected, weighted_expected / rate[:, np.newaxis], weighted_deaths**2]
    return [*np.sum([*columns, time > 0, dies], axis=1), np.exp(-rate @ time / time.sum(axis=0) / 12)]


def test_equal_net_survival_is_rejected_about_one_time_in_twenty():
    random, found = np.random.default_rng(2016), []
    for _ in range(300):
        columns = np.stack([sums(random, (45, 70)), sums(random, (60, 88))], axis=-1)
        results = net.graffeo(*columns[:3]).overall(), net.hakulinen_tenkanen(*columns[3:], BREAKS)
        found.append([p_value(*result) for result in results])
    rejected = (np.array(found) < 0.05).mean(axis=0)
    assert np.abs(rejected - 0.05).max() < 3 * np.sqrt(0.05 * 0.95 / 300)
