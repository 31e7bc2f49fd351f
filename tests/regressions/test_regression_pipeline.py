"""The built models, against R (peers/freeze.R) and likelihoods written patient by patient."""

import numpy as np
import pandas as pd
import pytest

from regressions.naive_spline import gradient
from regressions.patients import PATIENTS, PEERS, Period

EXPECTED = pd.read_csv(PEERS / "expected.csv", keep_default_na=False)
KEYS = {
    "coefficients": ["term", "level"],
    "model_tests": ["term", "test"],
    "model_fits": [],
    "model_curves": ["curve", "covariates", "years"],
    "model_baselines": ["quantity", "end_years"],
}


@pytest.mark.parametrize("regression", EXPECTED.regression.unique())
def test_results_are_those_of_r(warehouse, regression):
    for table, expected in EXPECTED[EXPECTED.regression == regression].groupby("table"):
        rows = warehouse.rows(f"survival_{table}", regression=regression)
        rows.index = [
            "/".join(f"{v:g}" if isinstance(v, float) else v for v in key) for key in rows[KEYS[table]].values
        ]
        found = {(key, column): rows.loc[key, column] for key, column in expected[["key", "column"]].values}
        # rsadd has years of 365.241 days.
        tolerance = {"abs": 1e-4} if regression == "excess" else {"rel": 1e-6}
        assert found == pytest.approx(expected.set_index(["key", "column"]).value.to_dict(), **tolerance)


def fitted(warehouse, regression):
    """The parameters on the scale of the likelihoods above, and their covariance by numerical differentiation."""
    baseline = warehouse.rows("survival_model_baselines", regression=regression)
    coefficients = warehouse.rows("survival_coefficients", regression=regression)
    coefficients = coefficients.sort_values("level", key=lambda level: level.str.extract(r"(\d+)")[0].astype(float))
    is_logged = baseline.quantity != "decay_rate"
    estimate = np.r_[np.where(is_logged, np.log(baseline.estimate), baseline.estimate), coefficients.coefficient]
    errors = np.r_[baseline.standard_error / np.where(is_logged, baseline.estimate, 1), coefficients.standard_error]
    likelihood = getattr(Period, regression)
    return estimate, errors, np.linalg.inv(-gradient(lambda point: gradient(likelihood, point), estimate))


@pytest.mark.parametrize("name", ["excess_hazard", "changing", "relative_mortality", "hakulinen_tenkanen", "pocock"])
def test_estimates_maximise_the_patients_own_likelihood_under_late_entry(warehouse, name):
    estimate, errors, covariance = fitted(warehouse, name)
    assert gradient(getattr(Period, name), estimate) == pytest.approx(0, abs=1e-5)
    assert errors == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-4)


def test_an_effect_that_changes_is_tested_against_a_constant_one(warehouse):
    changing, constant = (Period.excess_hazard(fitted(warehouse, name)[0]) for name in ("changing", "excess_hazard"))
    [test] = warehouse.rows("survival_model_tests", regression="changing", test="proportional_hazards").itertuples()
    assert (test.term, test.degrees_of_freedom) == ("sex:follow_up", 2)
    assert test.statistic == pytest.approx(2 * (changing - constant))


@pytest.mark.parametrize(
    ("name", "cumulative_hazard"),
    [
        ("changing", lambda p: np.exp(p[:3] + p[3:] * Period.male) @ [0.5, 1.5, 1]),
        ("pocock", lambda p: np.exp(p[1] + p[2] * Period.male) * (1 - np.exp(-3 * p[0])) / p[0]),
    ],
)
def test_the_cohorts_net_survival_is_the_mean_of_its_patients(warehouse, name, cumulative_hazard):
    def survival(parameters):
        return np.exp(-cumulative_hazard(parameters)).mean()

    estimate, _, covariance = fitted(warehouse, name)
    slope = gradient(survival, estimate)
    [row] = warehouse.rows("survival_model_curves", regression=name, curve="cohort", years=3).itertuples()
    assert row.estimate == pytest.approx(survival(estimate))
    assert row.standard_error == pytest.approx(np.sqrt(slope @ covariance @ slope), rel=1e-4)


def test_a_model_without_covariates_has_the_default_intervals(warehouse):
    assert warehouse.rows("survival_model_baselines", regression="baseline only").end_years.tolist() == [
        0.5,
        1,
        2,
        3,
        4,
    ]


def test_a_stratum_without_a_model_does_not_stop_the_others(warehouse):
    fits = warehouse.rows("survival_model_fits", regression="it's by region")
    assert fits.status.tolist() == ["collinear terms", "no cases", "converged"]
    north, west = PATIENTS.region == "north", PATIENTS.region == "west"
    assert fits.cases_missing_covariate.tolist() == [0, north.sum(), (west & (PATIENTS.age % 3 == 2)).sum()]
    assert (fits.cases + fits.cases_missing_covariate).sum() == len(PATIENTS)
    for table in ("coefficients", "model_tests", "model_curves"):
        assert set(warehouse.rows(f"survival_{table}", regression="it's by region").stratum) == {"region=west"}
