"""Tiny registries worked by hand, under a constant population rate, with the mistakes that other tools have shipped."""

from datetime import date
from math import exp, log, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.stats import chi2, poisson

from support.patients import CANCER, LOST, OTHER, UNKNOWN, constant_life_table, incidence, patients, study
from support.pipeline import build, write_inputs

RATE = 0.02
YEAR = 365.25
Z = 1.959963984540054
OBSERVED = ["actuarial", "kaplan_meier"]
RELATIVE = ["ederer1", "ederer2", "hakulinen", "person_years", "pohar_perme"]
AWKWARD = "o'brien\"; drop table x; -- {{ 1 / 0 }}, b=c"

RECORDS = incidence(
    patients("ties", (0, CANCER), (100, CANCER), (100, OTHER), (100, LOST), (500, CANCER), (600, LOST), (900, LOST)),
    patients("boundary", (1461, CANCER), (1461, LOST), (3000, LOST), (3000, LOST)),
    patients("all_die", (100, CANCER), (400, CANCER), (500, CANCER)),
    patients("last_dies", (100, LOST), (200, CANCER)),
    patients("none_die", *[(2000, LOST)] * 3),
    patients("single", (500, LOST)),
    patients("above_one", (700, CANCER), *[(2000, LOST)] * 99),
    patients("reeves", *[(100, CANCER)] * 20, *[(500, CANCER)] * 10, *[(2000, LOST)] * 70),
    patients("unknown", (100, UNKNOWN), (200, CANCER), (2000, LOST), (2000, LOST)),
    # Observed in 2005 and 2006 only, so from day 100 and day 200 for the late ones.
    patients("late", (100, CANCER), (300, CANCER), (700, LOST), diagnosed=date(2005, 1, 1)),
    patients("late", (400, CANCER), (100, CANCER), diagnosed=date(2004, 9, 22)),
    patients("late", (2000, LOST), diagnosed=date(2004, 6, 14)),
    # These enter on day 1461, which is four years exactly, on day 1431 and on day 944.
    patients("late_boundary", (3000, LOST), (1500, LOST), diagnosed=date(2000, 12, 31)),
    patients("late_boundary", (1461, CANCER), diagnosed=date(2001, 1, 30)),
    patients("late_boundary", (1674, LOST), diagnosed=date(2002, 6, 1)),
    patients("late_excess", *[(1700, CANCER)] * 8, *[(2000, LOST)] * 92),
    patients("gap", (3000, LOST), diagnosed=date(2003, 1, 1)),
    patients("labels", (100, CANCER), stage=AWKWARD),
    patients("labels", (100, CANCER)),
)


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("by_hand")
    yearly = {"years": 5, "interval_months": 12}
    period = {"approach": "period", "period": ["2005-01-01", "2006-12-31"]}
    names = [
        "ties",
        "boundary",
        "all_die",
        "last_dies",
        "none_die",
        "single",
        "above_one",
        "reeves",
        "unknown",
        "nobody",
    ]
    analyses = [
        *[study(name, **yearly) for name in names],
        study("nobody_by_stage", of="nobody", by="stage", standard="icss1", **yearly),
        study("log", of="ties", confidence="log", confidence_level=0.9, **yearly),
        study("unequal", of="reeves", breaks_months=[0, 6, 24]),
        study("late", **period, **yearly),
        study("late_boundary", **period, **yearly),
        study("late_horizon", of="late_boundary", years=4, approach="period", period=["2005-01-01", "2007-12-31"]),
        study("horizon", of="boundary", years=4),
        study("late_excess", **yearly),
        *[study(f"cure_{level}", of="reeves", confidence_level=level, **yearly) for level in (0.8, 0.9)],
        study("gap", **period, **yearly),
        study("labels", by=["stage", "sex"], **yearly),
    ]
    variables = {
        "survival_closing_date": "2010-12-31",
        "survival_follow_up": "active",
        "survival_inputs": write_inputs(folder, incidence=RECORDS, life_table=constant_life_table(RATE)),
        "survival_analyses": analyses,
        "survival_regressions": [
            {"name": "boundary", "analysis": "boundary", "model": "excess_hazard", "breaks_months": [0, 48, 60]}
        ],
    }
    return build(folder, variables)


def test_ties_and_death_on_the_day_of_diagnosis(warehouse):
    steps = warehouse.rows("survival_curves", analysis="ties", method="kaplan_meier")
    assert list(steps.day) == [0.5, 100, 500, 600, 900]
    assert list(steps.at_risk) == [7, 6, 3, 2, 1]
    assert list(steps.estimate) == approx([6 / 7, 4 / 7, 8 / 21, 8 / 21, 8 / 21])
    assert steps.standard_error[2] == approx(8 / 21 * sqrt(1 / 42 + 2 / 24 + 1 / 6))
    first_year = warehouse.rows("survival_life_table", analysis="ties").iloc[0]
    assert first_year.person_years == approx(300.5 / YEAR + 3)
    assert first_year.expected_deaths == approx(RATE * first_year.person_years)


def test_cause_specific_survival_censors_other_deaths(warehouse):
    assert warehouse.estimates("ties", "cause_specific_kaplan_meier").estimate[2] == approx(6 / 7 * 5 / 6 * 2 / 3)
    assert warehouse.estimates("ties", "cause_specific_actuarial").estimate[1] == approx(4 / 6)


def test_unknown_causes_are_censored_counted_and_flagged(warehouse):
    year = warehouse.estimates("unknown", "cause_specific_kaplan_meier").loc[1]
    assert year.estimate == approx(2 / 3)
    assert "unknown cause" in year.reliability_note
    assert "unknown cause" not in warehouse.estimates("unknown", "kaplan_meier").reliability_note[1]
    assert warehouse.rows("survival_strata", analysis="unknown").unknown_cause_deaths[0] == 1


def test_log_log_and_log_limits(warehouse):
    survival, log_error = 4 / 7, sqrt(1 / 42 + 2 / 24)
    year = warehouse.estimates("ties", "kaplan_meier").loc[1]
    spread = Z * log_error / -log(survival)
    assert [year.lower, year.upper] == approx([survival ** exp(spread), survival ** exp(-spread)])
    year = warehouse.estimates("log", "kaplan_meier").loc[1]
    assert [year.lower, year.upper] == approx([survival * exp(sign * 1.644853627 * log_error) for sign in (-1, 1)])


def test_an_exit_on_a_boundary_falls_in_the_later_interval_and_counts_in_kaplan_meier(warehouse):
    table = warehouse.rows("survival_life_table", analysis="boundary")
    assert list(table.deaths) == list(table.lost) == [0, 0, 0, 0, 1]
    assert list(table.at_risk) == [4] * 5
    assert list(table.person_years) == approx([4, 4, 4, 4, 2])
    assert list(warehouse.estimates("boundary", "actuarial").estimate[[4, 5]]) == approx([1, 2.5 / 3.5])
    assert list(warehouse.estimates("boundary", "kaplan_meier").estimate[[4, 5]]) == approx([0.75, 0.75])
    assert warehouse.estimates("horizon", "kaplan_meier").estimate[4] == approx(0.75)
    assert list(table.expected_deaths) == approx(list(RATE * table.person_years))
    assert warehouse.rows("survival_model_baselines", end_years=5).estimate[0] == approx(1 / 2 - RATE)


def test_an_entry_on_a_boundary_falls_in_the_later_interval(warehouse):
    table = warehouse.rows("survival_life_table", analysis="late_boundary").iloc[3:]
    assert table[["at_risk", "entered", "deaths"]].values.tolist() == [[1, 1, 0], [2, 2, 1]]
    assert list(table.person_years) == approx([1 + 30 / YEAR, 1 + (39 + 213) / YEAR])
    assert list(table.expected_deaths) == approx(list(RATE * table.person_years))
    assert warehouse.rows("survival_strata", analysis="late_horizon").cases[0] == 2


@pytest.mark.parametrize("method", OBSERVED + RELATIVE)
def test_a_curve_stays_at_zero_once_all_have_died(warehouse, method):
    curve = warehouse.estimates("all_die", method)
    assert curve.estimate[1] > 0
    assert list(curve.estimate.loc[2:]) == [0] * 4
    assert curve.loc[2:, ["standard_error", "lower", "upper"]].isna().all(axis=None)
    assert "all at risk have died" in curve.reliability_note[5]


@pytest.mark.parametrize("method", OBSERVED + RELATIVE)
def test_a_curve_is_null_after_its_last_patient_is_censored(warehouse, method):
    curve = warehouse.estimates("single", method)
    assert curve.estimate[1] == approx(1 if method in OBSERVED else exp(RATE), rel=1e-6)
    assert curve.estimate.loc[2:].isna().all()
    assert set(curve.reliability_note.loc[2:]) == {"no estimate: follow-up has run out"}


def test_when_the_last_patient_dies_after_a_censoring_in_the_same_interval(warehouse):
    assert list(warehouse.estimates("last_dies", "kaplan_meier").estimate) == [0] * 5
    actuarial = warehouse.estimates("last_dies", "actuarial").estimate
    assert actuarial[1] == approx(1 / 3)
    assert actuarial.loc[2:].isna().all()


@pytest.mark.parametrize("analysis", ["nobody", "nobody_by_stage"])
def test_an_empty_analysis_gives_nulls_with_the_reason(warehouse, analysis):
    assert warehouse.rows("survival_strata", analysis=analysis)[["stratum", "cases"]].values.tolist() == [["all", 0]]
    estimates = warehouse.rows("survival_estimates", analysis=analysis)
    assert estimates.estimate.isna().all()
    assert set(estimates.reliability_note) == {"no estimate: no cases"}


def test_no_deaths(warehouse):
    year = warehouse.estimates("none_die", "kaplan_meier").loc[5]
    assert [year.estimate, year.standard_error, year.lower, year.upper] == [1, 0, 1, 1]
    assert year.reliability_note == "few cases; few deaths; few at risk"


@pytest.mark.parametrize("method", RELATIVE)
def test_relative_survival_above_one_has_a_log_interval(warehouse, method):
    year = warehouse.estimates("above_one", method).loc[5]
    assert year.estimate == approx(0.99 * exp(5 * RATE), rel=1e-3)
    assert year.standard_error == approx(year.estimate / 100, rel=0.02)
    factor = exp(Z * year.standard_error / year.estimate)
    assert [year.lower, year.upper] == approx([year.estimate / factor, year.estimate * factor])


def test_reeves_estimate_and_interval(warehouse):
    years = [2000 / YEAR + 80, 10 * (500 / YEAR - 1) + 70]
    hazard = 20 / years[0] + 10 / years[1] - 2 * RATE
    sigma = sqrt(20 / years[0] ** 2 + 10 / years[1] ** 2) / hazard
    year = warehouse.estimates("reeves", "person_years").loc[2]
    assert year.estimate == approx(exp(-hazard))
    assert [year.lower, year.upper] == approx([year.estimate ** exp(Z * sigma), year.estimate ** exp(-Z * sigma)])
    assert year.reliability_note == "a wide first interval biases this method: use monthly intervals"
    assert warehouse.estimates("reeves", "ederer2").reliability_note[2] == "ok"
    first = warehouse.rows("survival_life_table", analysis="reeves").iloc[0]
    assert first.excess_rate == approx(20 / years[0] - RATE)
    assert first.excess_rate_upper == approx(chi2.ppf(0.975, 42) / 2 / years[0] - RATE)


def test_unequal_intervals_weight_each_rate_by_its_width(warehouse):
    rates = [20 / (2000 / YEAR + 40), 10 / (10 * (500 / YEAR - 0.5) + 105)]
    expected = exp(2 * RATE - 0.5 * rates[0] - 1.5 * rates[1])
    assert warehouse.estimates("unequal", "person_years").estimate[2] == approx(expected)


def test_relative_limits_are_the_observed_over_the_expected(warehouse):
    observed, relative = (warehouse.estimates("reeves", method).loc[2] for method in ("actuarial", "ederer2"))
    columns = ["estimate", "standard_error", "lower", "upper"]
    assert list(relative[columns]) == approx(list(observed[columns] * exp(2 * RATE)))


def test_late_entry(warehouse):
    """A death on the eve of the period is out; one who enters on the day of a death is not yet at risk."""
    steps = warehouse.rows("survival_curves", analysis="late", method="kaplan_meier").query("deaths > 0")
    assert list(steps.day) == [100, 300, 400]
    assert list(steps.at_risk) == [3, 4, 3]
    year = warehouse.estimates("late", "kaplan_meier").loc[1]
    assert year.estimate == approx(2 / 3 * 3 / 4)
    assert year.standard_error == approx(0.5 * sqrt(1 / 6 + 1 / 12))
    assert year.at_risk == 3
    first = warehouse.rows("survival_life_table", analysis="late").iloc[0]
    assert [first.at_risk, first.entered, first.deaths, first.effective_at_risk] == [3, 2, 2, 4]
    assert first.person_years == approx((100 + 300 + 3 * YEAR - 100 - 200) / YEAR)


def test_methods_that_late_entry_rules_out_give_no_rows_and_say_why(warehouse):
    assert not {"ederer1", "hakulinen"} & set(warehouse.rows("survival_estimates", analysis="late").method)
    omitted = warehouse.rows("survival_omissions", analysis="late").set_index("method").reason
    assert omitted[["ederer1", "hakulinen"]].str.contains("late entry").all()


def test_no_estimate_where_nobody_was_observed_from_diagnosis(warehouse):
    assert warehouse.rows("survival_strata", analysis="gap").cases[0] == 1
    assert warehouse.rows("survival_estimates", analysis="gap").estimate.isna().all()
    assert warehouse.rows("survival_curves", analysis="gap").estimate.isna().all()


def test_conditional_survival(warehouse):
    rows = warehouse.rows("survival_conditional", analysis="reeves", method="kaplan_meier")
    assert rows[["survived_years", "further_years", "years"]].values.tolist() == [[1, k, 1 + k] for k in (1, 2, 3, 4)]
    assert list(rows.estimate) == approx([7 / 8] * 4)
    assert list(rows.standard_error) == approx([sqrt(7 / 8 * 1 / 8 / 80)] * 4)
    relative = warehouse.rows("survival_conditional", analysis="reeves", method="ederer1", years=5)
    assert relative.estimate[0] == approx(7 / 8 * exp(4 * RATE))


def test_aalen_johansen(warehouse):
    rows = warehouse.rows("survival_crude_probabilities", analysis="ties", method="cause_of_death", years=2)
    assert list(rows.cause) == ["cancer", "other"]
    assert list(rows.probability) == approx([2 / 7 + 4 / 21, 1 / 7])
    assert rows.standard_error[1] == approx(sqrt(1 / 7 * 6 / 7 / 7))  # nobody is censored before this death


def test_without_censoring_crude_probabilities_and_years_lost_are_plain_means(warehouse):
    row = warehouse.rows(
        "survival_crude_probabilities", analysis="reeves", method="cause_of_death", cause="cancer"
    ).iloc[-1]
    assert [row.probability, row.standard_error] == approx([0.3, sqrt(0.3 * 0.7 / 100)])
    each = np.repeat([5 - 100 / YEAR, 5 - 500 / YEAR, 0], [20, 10, 70])
    row = warehouse.rows("survival_years_lost", analysis="reeves", method="cause_of_death").iloc[0]
    assert [row.years_lost, row.standard_error] == approx([each.mean(), each.std() / 10])


def test_cronin_and_feuer(warehouse):
    def cancer_deaths(p):
        spared = exp(-RATE)
        reached = np.cumprod([1, *p[:-1]])
        return reached * (1 - np.array(p) / spared) * (1 - (1 - spared) / 2)

    p = np.array([0.8, 7 / 8, 1, 1, 1])
    slopes = [(cancer_deaths(p + 1e-6 * step).sum() - cancer_deaths(p).sum()) / 1e-6 for step in np.eye(5)]
    rows = warehouse.rows("survival_crude_probabilities", analysis="reeves", method="life_table", years=5)
    assert rows.probability[0] == approx(cancer_deaths(p).sum())
    assert rows.probability.sum() == approx(0.3)
    assert rows.standard_error[0] == approx(sqrt(np.square(slopes) @ (p * (1 - p) / [100, 80, 70, 70, 70])))
    lost = warehouse.rows("survival_years_lost", analysis="reeves", method="life_table").years_lost[0]
    assert lost == approx(cancer_deaths(p) @ [4.5, 3.5, 2.5, 1.5, 0.5])


def test_observed_against_expected_deaths_and_cure(warehouse):
    rows = warehouse.rows("survival_observed_expected", analysis="reeves", span="onward")
    expected = RATE * (10 * (500 / YEAR - 1) + 280)
    assert list(rows.deaths) == [30, 10, 0, 0, 0]
    assert list(rows.loc[1, ["ratio", "lower", "upper", "p_value"]]) == approx(
        [10 / expected, chi2.ppf(0.025, 20) / 2 / expected, chi2.ppf(0.975, 22) / 2 / expected, poisson.sf(9, expected)]
    )
    assert list(warehouse.rows("survival_observed_expected", analysis="reeves", span="year").deaths) == [
        20,
        10,
        0,
        0,
        0,
    ]
    cure = warehouse.rows("survival_cure").set_index("analysis")
    assert cure.cure_years["reeves"] == 1  # ten deaths against 5.7 expected
    assert "too few deaths" in cure.finding["reeves"]
    assert list(cure.cure_years[["cure_0.9", "cure_0.8"]]) == [1, 2]  # the one-sided p-value is 0.063
    assert cure.finding["cure_0.8"] == "no significant excess from here on"
    # Eight deaths are fewer than expected in five years, but not in the fifth.
    assert cure.finding["late_excess"] == cure.finding["all_die"]
    assert cure.finding["all_die"] == "excess mortality lasts to the end of follow-up"
    assert cure.finding["nobody"] == "no follow-up"


def test_many_lost_points_to_the_test_for_informative_censoring(warehouse):
    assert warehouse.rows("survival_strata", analysis="ties").share_lost[0] == approx(3 / 7)
    assert "loss_to_follow_up" in warehouse.estimates("ties", "actuarial").reliability_note[1]


def test_labels_stay_text_and_missing_levels_are_a_stratum(warehouse):
    strata = warehouse.rows("survival_strata", analysis="labels")
    assert set(strata.stage) == {AWKWARD, "missing"}
    assert set(strata.sex) == {"female"}
    assert "stage=missing, sex=female" in set(strata.stratum)
    assert warehouse.rows("survival_strata", analysis="ties").stage.isna().all()
