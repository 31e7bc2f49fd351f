"""A model that the data cannot support gets a status in words, and no numbers."""

import numpy as np
import pytest
from scipy.optimize import minimize

from cancer_survival.statistics.regression import newton
from regressions.reduction import fit, simulate

PATIENTS = simulate(300, seed=4)
BOTH = {"covariates": ["group", "other"]}
COX, EXCESS = {"model": "cox", **BOTH}, {"model": "excess_hazard", **BOTH}
GROUP = PATIENTS.group
LAST_TO_DIE = {"day": PATIENTS.day % 300 + 1 + 350 * GROUP}


@pytest.mark.parametrize(
    ("changes", "settings", "status", "words"),
    [
        ({"group": None}, COX, "no cases", "without group"),
        ({"event": 0}, EXCESS, "no events", "Nobody died"),
        ({}, {**COX, "cause_specific": True, "has_causes": False}, "no causes of death", "cause_specific"),
        ({"group": 1, "other": 1}, COX, "no variation", "same covariates"),
        ({"other": "1,5"}, {**COX, "continuous": ["other"]}, "not a number", "other is continuous"),
        ({"other": "nan"}, {**COX, "continuous": ["other"]}, "not a number", "other is continuous"),
        ({}, {**COX, "reference": {"other": 7}}, "reference level absent", "0, 1, 2"),
        ({"other": range(300)}, COX, "too many parameters", "other has over 100 levels"),
        ({"event": GROUP}, COX, "level without events", "died with group=0"),
        ({"event": GROUP}, {**COX, "model": "loss_to_follow_up"}, "level without events", "was lost with group=0"),
        (
            {"event": (GROUP == 0) | (PATIENTS.other < 2)},
            {**EXCESS, "interactions": [["group", "other"]]},
            "level without events",
            "group=1 and other=2",
        ),
        ({"other": GROUP}, COX, "collinear terms", "group, other"),
        ({"other": 3 * GROUP + 1}, {**EXCESS, "continuous": ["other"]}, "collinear terms", "group, other"),
        ({"other": GROUP}, {"model": "pocock", **BOTH}, "collinear terms", "group, other"),
        ({"site": GROUP}, {**COX, "stratify_by": ["site"]}, "collinear terms", "of group cannot"),
        (LAST_TO_DIE, COX, "infinite estimate", "group (1)"),
        (LAST_TO_DIE, {**COX, "ties": "efron", "reference": {"group": 1}}, "infinite estimate", "group (0)"),
        ({"rate": 0.05 + 2 * GROUP}, EXCESS, "excess hazard at zero", "group (1)"),
        ({"rate": 2.05 - 2 * GROUP}, EXCESS, "excess hazard at zero", "group (1)"),
        ({"rate": 5}, EXCESS, "excess hazard at zero", "no faster than the population"),
        ({"rate": 5}, {"model": "excess_hazard"}, "excess hazard at zero", "no faster than the population"),
        ({"rate": 5}, {"model": "pocock", **BOTH}, "excess hazard at zero", "no faster than the population"),
    ],
)
def test_status(changes, settings, status, words):
    results = fit(PATIENTS.assign(**changes), **settings)
    assert list(results) == ["fit"]
    assert results["fit"].status[0] == status
    assert words in results["fit"].message[0]


def test_a_search_that_runs_out_of_steps_gives_no_numbers(monkeypatch):
    monkeypatch.setattr(newton, "MAX_ITERATIONS", 2)
    results = fit(PATIENTS, **EXCESS)
    assert (list(results), results["fit"].status[0]) == (["fit"], "not converged")


def test_a_baseline_rate_at_zero_leaves_the_ratios_of_the_other_intervals():
    cured = PATIENTS.assign(rate=np.where(PATIENTS.day > 365.25, 3, 0.05))
    results, first_year = fit(cured, **EXCESS), fit(cured, (0, 12), **EXCESS)
    assert results["fit"].status[0] == "baseline rate at zero"
    assert "12-24 months" in results["fit"].message[0]
    for part, column in [("coefficient", c) for c in ("coefficient", "standard_error", "likelihood_lower")]:
        assert results[part][column].tolist() == pytest.approx(first_year[part][column].tolist())
    assert results["baseline"].estimate[2] == 0
    assert results["baseline"].upper.isna().tolist() == [False, False, True]
    assert results["curve"].query("curve == 'cohort'").lower.isna().tolist() == [False, True]


def test_missing_covariates_are_counted_and_constant_ones_dropped():
    blank = PATIENTS.index < 20
    results = fit(PATIENTS.assign(group=GROUP.astype(str).mask(blank), other=1), **COX)
    [summary] = results["fit"].itertuples()
    assert (summary.status, summary.cases, summary.cases_missing_covariate) == ("converged", 280, 20)
    assert summary.message == "Cases without group are left out. other has one value here, and no term."
    alone = fit(PATIENTS[~blank], model="cox", covariates=["group"])
    assert results["coefficient"].coefficient.tolist() == pytest.approx(alone["coefficient"].coefficient.tolist())


@pytest.mark.parametrize("seed", range(12))
def test_a_small_excess_is_fitted_as_well_as_by_a_bounded_search(seed):
    patients = simulate(150, seed, excess=0.08, rate=0.15)
    results = fit(patients, model="excess_hazard", covariates=["group"])
    years, died = np.minimum(patients.day.to_numpy() / 365.25, 2), patients.day.to_numpy() <= 730.5
    time = np.clip(years[:, None] - [0, 0.5, 1], 0, [0.5, 0.5, 1])

    def loss(parameters):  # three rates, and the share of them in each group
        share = np.where(patients.group, parameters[3], 1 - parameters[3])
        hazard = share * parameters[np.searchsorted([0.5, 1], years)] + 0.15
        return share @ time @ parameters[:3] - np.log(hazard[died]).sum()

    best = minimize(loss, [0.2, 0.2, 0.2, 0.5], bounds=[(0, None)] * 3 + [(0, 1)], tol=1e-12)
    [summary] = results["fit"].itertuples()
    if best.x[3] in (0, 1):
        assert summary.status == "excess hazard at zero"
    else:
        assert summary.status == ("converged" if best.x[:3].all() else "baseline rate at zero")
        assert summary.log_likelihood == pytest.approx(-best.fun)


def test_a_net_curve_ends_with_the_last_patient():
    censored = PATIENTS.assign(day=PATIENTS.day.clip(upper=500), event=PATIENTS.day < 500)
    curves = fit(censored, model="pocock")["curve"]
    assert curves.query("curve == 'cohort'").estimate.notna().tolist() == [True, False]
