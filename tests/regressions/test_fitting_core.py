"""The maximiser, design matrices and the grouped likelihood, on problems with a solution in closed form."""

import numpy as np
import pytest

from cancer_survival.statistics.levels import encode_levels
from cancer_survival.statistics.regression.design import Continuous, Design, Factor
from cancer_survival.statistics.regression.grouped import grouped_likelihood
from cancer_survival.statistics.regression.newton import Evaluation, maximise, through_design

TWO_GROUPS = np.array([[1.0, 0], [1, 1]])


def poisson(matrix, deaths, time):
    def evaluate(parameters):
        expected = time * np.exp(matrix @ parameters)
        return through_design(matrix, deaths @ (matrix @ parameters) - expected.sum(), deaths - expected, expected)

    return evaluate


def test_levels_sort_with_numbers_as_numbers():
    ordered = ["-2", "-1", "0.25", "0.5", "2", "5-9", "007", "7", "10", "10-14", "75+", "a", "B", "T2", "T10"]
    levels, positions = encode_levels(ordered[::-1])
    assert levels == ordered
    assert positions.tolist() == list(range(len(ordered)))[::-1]


def test_a_level_below_a_number_sorts_just_before_it():
    for ordered in (["<45", "45-54", "75+"], ["0", "< 1", "1", "2"], ["<=2", "3", ">3"], ["\u226440", "41-50"]):
        assert encode_levels(ordered[::-1])[0] == ordered


def test_design_has_indicators_distances_and_their_products():
    stage, age = Factor("stage", ["1", "2", "3"], reference=1), Continuous("age", reference=60, unit=10)
    design = Design([(stage,), (age,), (stage, age)])
    matrix = design.matrix({"stage": np.array([0, 1, 2]), "age": np.array([50.0, 65, 80])})
    assert matrix.tolist() == [[1, 0, -1, -1, 0], [0, 0, 0.5, 0, 0], [0, 1, 2, 0, 2]]
    assert [column.level for column in design.columns] == ["1", "3", "per unit", "1:per unit", "3:per unit"]
    assert [column.unit for column in design.columns] == [1, 1, 10, 10, 10]


@pytest.mark.parametrize("start", [[0, 0], [-30, 20], [15, 15]])
def test_poisson_rates_are_found_from_far_away(start):
    fit = maximise(poisson(TWO_GROUPS, np.array([10, 40]), np.array([100, 50])), np.array(start))
    assert fit.outcome == "converged"
    assert fit.estimate == pytest.approx(np.log([0.1, 8]))
    assert np.diag(fit.covariance) == pytest.approx([1 / 10, 1 / 10 + 1 / 40])


def test_a_fixed_parameter_keeps_its_value():
    fit = maximise(poisson(TWO_GROUPS, np.array([10, 40]), np.array([100, 50])), np.zeros(2), np.array([True, False]))
    assert fit.estimate == pytest.approx([np.log(50 / 150), 0])


@pytest.mark.parametrize(("deaths", "unidentified"), [([10, 0], [False, True]), ([0, 10], [True, True])])
def test_a_group_without_deaths_diverges_to_the_upper_bound(deaths, unidentified):
    fit = maximise(poisson(TWO_GROUPS, np.array(deaths), np.array([100, 100])), np.zeros(2))
    assert (fit.outcome, fit.unidentified.tolist()) == ("diverged", unidentified)
    assert fit.log_likelihood == pytest.approx(10 * np.log(0.1) - 10)
    assert np.isnan(np.diag(fit.covariance)).tolist() == unidentified


def test_a_repeated_column_is_singular():
    fit = maximise(poisson(TWO_GROUPS[:, [0, 1, 1]], np.array([10, 40]), np.array([100, 50])), np.zeros(3))
    assert (fit.outcome, fit.unidentified.tolist()) == ("singular", [False, True, True])


def test_a_likelihood_without_a_maximum_does_not_converge():
    fit = maximise(lambda x: Evaluation(x @ x, 2 * x, -2 * np.eye(1)), np.ones(1))
    assert fit.outcome == "not_converged"
    assert np.isnan(fit.log_likelihood)


def test_saturated_grouped_model_returns_relative_survival_and_its_binomial_variance():
    at_risk, deaths, expected = np.array([100, 80.5]), np.array([30.0, 40]), np.array([0.95, 0.9])
    fit = maximise(grouped_likelihood(np.eye(2), at_risk, deaths, expected, width=2), np.zeros(2))
    observed = 1 - deaths / at_risk
    excess = -np.log(observed / expected)
    assert np.exp(fit.estimate) == pytest.approx(excess / 2)
    assert np.diag(fit.covariance) == pytest.approx((1 - observed) / (at_risk * observed) / excess**2)


def test_grouped_model_finds_no_excess_where_fewer_die_than_expected():
    likelihood = grouped_likelihood(np.eye(3), np.full(3, 100.0), np.array([30.0, 2, 100]), np.full(3, 0.95))
    fit = maximise(likelihood, np.zeros(3))
    assert (fit.outcome, fit.unidentified.tolist()) == ("diverged", [False, True, True])
    assert fit.log_likelihood == pytest.approx(np.array([30, 70, 2, 98]) @ np.log([0.3, 0.7, 0.05, 0.95]))
