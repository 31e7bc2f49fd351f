"""Limits, variances and notes at the edges of their rules, worked by hand on sums that need no warehouse."""

from math import exp, log, sqrt

import numpy as np
import pytest
from pytest import approx

from cancer_survival.statistics.competing_risks import competing_risks
from cancer_survival.statistics.confidence import confidence_limits, poisson_limits
from cancer_survival.statistics.curves import kaplan_meier_curves
from cancer_survival.statistics.estimates import conditional_estimates
from cancer_survival.statistics.excess_mortality import observed_against_expected
from cancer_survival.statistics.life_table import life_table
from cancer_survival.statistics.methods import methods
from cancer_survival.statistics.quantiles import survival_quantiles
from support.sums import ALIVE, RATE, YEAR, estimate, frame, stratum

Z = 1.959963984540054


def crude(of, measure, method, cause):
    rows = frame(competing_risks(of))
    return rows[(rows.measure == measure) & (rows.method == method) & (rows.cause == cause)].iloc[-1]


def log_log(survival, error):
    spread = Z * error / (survival * -log(survival))
    return [survival ** exp(spread), survival ** exp(-spread)]


@pytest.mark.parametrize(
    ("value", "scale", "is_probability", "limits"),
    [
        (0.1, "plain", True, [0, 0.1 + Z / 10]),
        (0.9, "plain", True, [0.9 - Z / 10, 1]),
        (0.9, "plain", False, [0.9 - Z / 10, 0.9 + Z / 10]),
        (0.9, "log", True, [0.9 * exp(-Z / 9), 1]),
        (0.9, "log_log", True, log_log(0.9, 0.1)),
        (0.9, "log_log", False, [0.9 * exp(-Z / 9), 0.9 * exp(Z / 9)]),
    ],
)
def test_only_a_probability_has_its_limits_kept_below_one(value, scale, is_probability, limits):
    found = confidence_limits(np.array([value]), np.array([0.1]), scale, 0.95, is_probability)
    assert np.ravel(found) == approx(limits)


def test_the_poisson_limits_of_no_deaths():
    assert np.ravel(poisson_limits(np.zeros(1), 0.95)) == approx([0, -log(0.025)])


def test_quartiles_of_a_curve_that_falls_in_a_straight_line():
    years, curve = np.array([1.0, 2]), np.array([0.6, 0.2])
    assert survival_quantiles(years, curve, curve, curve, is_stepped=False)[0] == approx([0.625, 1.25, 1.875])


def test_a_step_exactly_onto_a_quartile_reaches_it_and_zero_passes_every_lower_limit():
    curve, lower = np.array([0.75, 0.5 + 1e-16, 0]), np.array([0.6, 0.3, np.nan])
    found = survival_quantiles(np.array([1.0, 2, 3]), curve, lower, curve, is_stepped=True)
    assert found[:2].tolist() == [[1, 2, 3], [1, 2, 3]]


def test_daily_curves_reach_the_horizon_and_censor_other_deaths():
    cases = stratum({(100, "other"): 2, (1461, "cancer"): 2, ALIVE: 6}, months=(0, 48), variance="peto")
    observed, by_cause = kaplan_meier_curves(cases.options, cases.counts.total)
    assert observed["day"].tolist() == [100, 1461]
    assert observed["standard_error"] == approx([0.8 * sqrt(0.2 / 8), 0.6 * sqrt(0.4 / 6)])
    assert by_cause["censored"].tolist() == [2, 0]


def test_a_curve_is_known_on_the_day_of_its_last_censoring():
    assert estimate(stratum({(100, "cancer"): 1, (1461, "lost"): 1}, months=(0, 48)), "kaplan_meier", 4).estimate == 0.5


def test_a_last_death_of_another_cause_ends_the_cause_specific_curve():
    assert np.isnan(estimate(stratum({(100, "cancer"): 1, (200, "other"): 1}), "cause_specific_actuarial").estimate)


def test_late_entrants_who_die_cannot_take_survival_below_zero():
    cases = stratum({(100, "cancer"): 4, ALIVE: 1})
    cases.sums.at_risk[:], cases.sums.entered[:] = [1, 1], [4, 0]
    assert life_table(cases)["conditional_survival"][0] == approx(0.5 / 4.5)


def test_conditional_relative_survival_in_the_life_table():
    cases = stratum({(100, "cancer"): 1, ALIVE: 3})
    assert life_table(cases)["conditional_relative_survival"] == approx([0.75 * exp(RATE), exp(RATE)])


def test_conditional_survival_is_given_at_whole_years_and_the_horizon():
    cases = stratum({ALIVE: 3}, months=(0, 6, 12, 18, 24), conditional_on_months=[6])
    found = conditional_estimates(cases, methods(cases))
    assert [(rows["given"], rows["years"].tolist()) for rows in found] == [(6, [1.5, 2])]


def test_half_years_are_joined_into_years():
    ones, starts = np.ones(3), np.array([0, 0.5, 1])
    table = {"start_years": starts, "end_years": starts + 0.5, "deaths": np.array([1.0, 2, 4])}
    by_year, _ = observed_against_expected({**table, "expected_deaths": ones, "person_years": ones}, 0.95)
    assert [by_year[name].tolist() for name in ("deaths", "end_years")] == [[3, 4], [1, 1.5]]


# With equal shares in the standard, Brenner's weights are 2 and 2/3, and survival is 0.7 either way.
TWO_AGES = {(100, "cancer"): 1, ALIVE: 9}, {(100, "cancer"): 15, ALIVE: 15}


def test_brenners_variances_square_the_weights():
    cases = stratum(*TWO_AGES, standard_weights=[1, 1])
    deaths, survivors, years = 4 + 15 * 4 / 9, 9 * 4 + 15 * 4 / 9, 28 + 12 * 100 / YEAR
    actuarial, from_rates = (estimate(cases, method, 1, "brenner") for method in ("actuarial", "person_years"))
    assert actuarial.standard_error == approx(sqrt(deaths * 0.7**2 + survivors * 0.3**2) / 40)
    assert from_rates.standard_error == approx(from_rates.estimate * sqrt(deaths) / years)


def test_petos_variance_takes_the_effective_number_of_survivors_and_leaves_rates_alone():
    peto, greenwood = (stratum(*TWO_AGES, standard_weights=[1, 1], variance=each) for each in ("peto", "greenwood"))
    effective = 28**2 / (9 * 4 + 15 * 4 / 9)
    assert estimate(peto, "actuarial", 1, "brenner").standard_error == approx(0.7 * sqrt(0.3 / effective))
    assert estimate(peto, "person_years").standard_error == estimate(greenwood, "person_years").standard_error


def test_a_direct_relative_estimate_has_limits_of_its_own():
    year = estimate(stratum(*TWO_AGES, standard_weights=[1, 1]), "ederer2", 1, "direct")
    assert [year.lower, year.upper] == approx(log_log(0.7 * exp(RATE), exp(RATE) * sqrt(0.09 / 10 + 0.25 / 30) / 2))


@pytest.mark.parametrize(
    ("note", "passes", "fails"),
    [
        ("few cases", {ALIVE: 30}, {ALIVE: 29}),
        ("few deaths", {(9, "cancer"): 5, ALIVE: 9}, {(9, "cancer"): 4, (9, "other"): 1, ALIVE: 9}),
        ("few at risk", {ALIVE: 10}, {(9, "cancer"): 1, ALIVE: 9}),
        ("wide standard error", {(9, "cancer"): 51, ALIVE: 51}, {(9, "cancer"): 49, ALIVE: 49}),
        ("many lost", {(9, "lost"): 1, ALIVE: 9}, {(9, "lost"): 1, ALIVE: 8}),
        ("unknown cause", *({(9, "unknown"): 1, (9, "cancer"): known, ALIVE: 900} for known in (9, 8))),
    ],
)
def test_each_note_starts_just_past_its_limit(note, passes, fails):
    notes = [estimate(stratum(cases), "cause_specific_actuarial").reliability_note for cases in (passes, fails)]
    assert [note in each for each in notes] == [False, True]


@pytest.mark.parametrize("cases", [2, 3])
def test_an_age_group_needs_three_cases(cases):
    year = estimate(stratum({ALIVE: cases}, {ALIVE: 50}, standard_weights=[1, 1]), "actuarial", 1, "direct")
    assert ("few cases in an age group" in year.reliability_note) == (cases < 3)


def test_limits_of_crude_probabilities_and_years_lost():
    cases = stratum({(100, "cancer"): 30, (100, "other"): 1, ALIVE: 69})
    row = crude(cases, "probability", "cause_of_death", "cancer")
    assert [1 - row.upper, 1 - row.lower] == approx(log_log(0.7, sqrt(0.21 / 100)))
    row, years = crude(cases, "years_lost", "cause_of_death", "other"), 2 - 100 / YEAR
    assert [row.lower, row.upper] == approx([0, years * (0.01 + Z * sqrt(0.0099 / 100))])


def test_fewer_deaths_than_expected_give_a_negative_probability_with_limits():
    cases, spared = stratum({(100, "other"): 1, ALIVE: 99}, months=(0, 12)), exp(-RATE)
    cancer, other = (crude(cases, "probability", "life_table", cause) for cause in ("cancer", "other"))
    error = sqrt(0.0099 / 100) / spared
    assert [cancer.estimate, cancer.standard_error] == approx(np.array([1 - 0.99 / spared, error]) * (1 + spared) / 2)
    assert other.standard_error == approx(error * (1 - spared) / 2)
    assert 1 - cancer.lower == approx((1 - cancer.estimate) * exp(Z * cancer.standard_error / (1 - cancer.estimate)))


@pytest.mark.parametrize("method", ["life_table", "cause_of_death"])
def test_crude_probabilities_end_as_survival_does(method):
    all_die, last_is_lost = stratum({(100, "cancer"): 2}), stratum({(100, "cancer"): 1, (500, "lost"): 1})
    assert sum(crude(all_die, "probability", method, cause).estimate for cause in ("cancer", "other")) == approx(1)
    assert np.isnan(crude(last_is_lost, "probability", method, "cancer").estimate)
