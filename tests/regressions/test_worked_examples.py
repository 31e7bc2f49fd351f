"""Published and hand-worked examples, and identities between the models."""

import numpy as np
import pandas as pd
import pytest

from regressions.reduction import fit, simulate

# Estève 1994, Table 4.15: month; deaths and number at risk of men; the same of women.
MELANOMA = np.array(
    [
        *([2, 0, 19, 1, 64], [4, 1, 19, 0, 63], [12, 0, 18, 1, 63], [18, 1, 18, 0, 62], [23, 1, 17, 0, 62]),
        *([28, 0, 16, 2, 62], [38, 1, 16, 0, 60], [43, 0, 15, 1, 60], [44, 1, 15, 0, 59], [52, 0, 14, 1, 59]),
        *([54, 0, 14, 2, 58], [55, 0, 14, 1, 56], [65, 1, 9, 0, 28], [66, 0, 7, 1, 26], [68, 0, 7, 1, 22]),
        *([81, 0, 6, 1, 19], [102, 0, 6, 1, 18], [110, 1, 6, 0, 17], [155, 1, 2, 0, 4]),
    ]
)


def test_esteve_table_4_15():
    patients = []
    for sex, (deaths, at_risk) in {"male": MELANOMA.T[1:3], "female": MELANOMA.T[3:]}.items():
        for month, died, leaving in zip(MELANOMA[:, 0], deaths, -np.diff(at_risk, append=0), strict=True):
            patients += [{"sex": sex, "day": 30 * month, "event": k < died} for k in range(leaving)]
    results = fit(pd.DataFrame(patients), (0, 180), model="cox", covariates=["sex"], reference={"sex": "male"})

    [women] = results["coefficient"].itertuples()
    assert (women.level, round(women.coefficient, 2), round(women.estimate, 2)) == ("female", -0.76, 0.47)
    assert round(women.standard_error, 3) == 0.451
    assert round(2 * results["fit"]["log_likelihood"][0], 1) == -162.4
    statistics = results["test"].set_index(["term", "test"])["statistic"]["all"].round(2)
    assert statistics[["likelihood_ratio", "score"]].tolist() == [2.63, 2.98]
    # The printed 2.84 is (0.76 / 0.451) ** 2, from the rounded figures above. R's coxph also gives 2.85.
    assert statistics["wald"] == 2.85


def test_cox_by_hand():
    # The likelihood is θ/(2θ + 1) · 1/(θ + 1), whose maximum is at θ = 1/√2.
    patients = {"x": ["b", "a", "b"], "day": [100, 400, 800], "event": [1, 1, 0]}
    results = fit(patients, (0, 12, 24, 36), model="cox", covariates=["x"])
    ratio = 1 / np.sqrt(2)
    [row] = results["coefficient"].itertuples()
    assert row.estimate == pytest.approx(ratio)

    def deviance(theta):
        return -2 * np.log(theta / (2 * theta + 1) / (theta + 1))

    for limit in (row.likelihood_lower, row.likelihood_upper):
        assert deviance(limit) - deviance(ratio) == pytest.approx(3.841459)

    curves = results["curve"].groupby(["curve", "covariates"])["estimate"].agg(list)
    steps = 1 / np.array([2 * ratio + 1, ratio + 1])
    assert curves["baseline", "all"] == pytest.approx([*np.cumprod(1 - steps), np.nan], nan_ok=True)
    assert curves["adjusted", "x=b"] == pytest.approx([*np.exp(-ratio * np.cumsum(steps)), np.nan], nan_ok=True)
    assert curves["observed", "x=a"] == [1, 0, 0]
    assert curves["observed", "x=b"] == pytest.approx([0.5, 0.5, np.nan], nan_ok=True)


def test_one_interval_of_excess_hazard_is_deaths_over_time_less_the_population_rate():
    patients = simulate(600, seed=1)
    results = fit(patients, model="excess_hazard", covariates=["group"], breaks_months=[0, 24])
    groups = patients.assign(died=patients.day <= 730.5, years=np.minimum(patients.day / 365.25, 2)).groupby("group")
    deaths, years = groups.died.sum().to_numpy(), groups.years.sum().to_numpy()
    rate, error = deaths / years - 0.05, np.sqrt(deaths) / years

    assert results["baseline"].loc[0, ["estimate", "standard_error"]].tolist() == pytest.approx([rate[0], error[0]])
    assert results["coefficient"].loc[0, ["estimate", "standard_error"]].tolist() == pytest.approx(
        [rate[1] / rate[0], np.hypot(*error / rate)]
    )
    curves = results["curve"].query("end_years == 2").set_index(["curve", "covariates"])[["estimate", "standard_error"]]
    survival, spread = np.exp(-2 * rate), 2 * error * np.exp(-2 * rate)
    assert curves.loc["pattern", "group=1"].tolist() == pytest.approx([survival[1], spread[1]])
    assert curves.loc["cohort", "all"].tolist() == pytest.approx([survival.mean(), np.hypot(*spread) / 2])


def test_a_continuous_covariate_has_the_same_effect_wherever_it_is_centred():
    patients = simulate(400, seed=2).assign(year=lambda p: 2000 + 10 * p.group)
    for model in ("cox", "excess_hazard", "pocock"):
        factor = fit(patients, model=model, covariates=["group"])["coefficient"].loc[0]
        for reference in ({}, {"year": 0}):
            slope = fit(patients, model=model, covariates=["year"], continuous=["year"], reference=reference)
            assert 10 * slope["coefficient"].coefficient[0] == pytest.approx(factor.coefficient)
            assert slope["coefficient"].likelihood_upper[0] ** 10 == pytest.approx(factor.likelihood_upper)


def test_pococks_model_recovers_a_simulated_decay():
    random = np.random.default_rng(3)
    group = np.arange(6000) % 2
    room = 1 - 0.8 * random.exponential(size=6000) / (0.5 * 2.0**group)  # the hazard is 0.5 · 2^group · exp(-0.8 t)
    years = np.minimum(-np.log(np.maximum(room, 1e-9)) / 0.8, random.exponential(1 / 0.05, 6000))
    patients = {"group": group, "day": np.ceil(365.25 * years), "event": 1, "rate": 0.05}
    results = fit(patients, (0, 60), model="pocock", covariates=["group"])
    rows = pd.concat([results["baseline"], results["coefficient"]])
    assert (rows.lower < [0.8, 0.5, 2]).all()
    assert (rows.upper > [0.8, 0.5, 2]).all()
    assert (rows.upper / rows.lower < 1.2).all()


def test_the_baselines_relative_error_is_that_of_the_reference_levels_adjusted_curve():
    curves = fit(simulate(300, seed=4), model="cox", covariates=["group"])["curve"]
    baseline, adjusted = curves.query("curve == 'baseline'"), curves.query("curve == 'adjusted'").head(2)
    assert list(baseline.standard_error / baseline.estimate) == pytest.approx(
        list(adjusted.standard_error / adjusted.estimate)
    )


def test_a_term_is_tested_with_its_interactions_on_all_their_degrees_of_freedom():
    tests = fit(simulate(300, seed=4), model="cox", covariates=["group", "other"], interactions=[["group", "other"]])
    wald = tests["test"].query("test == 'wald'").set_index("term")
    assert wald.degrees_of_freedom.to_dict() == {"all": 5, "group": 3, "other": 4, "group:other": 2}
    assert wald.p_value["group:other"] == pytest.approx(np.exp(-wald.statistic["group:other"] / 2))


def test_a_baseline_rate_has_limits_on_the_log_scale():
    patients = {"day": [100.0] * 4, "event": 1}
    (rate,) = fit(patients, months=(0, 6), model="excess_hazard")["baseline"].itertuples()
    assert [rate.lower, rate.estimate, rate.upper] == pytest.approx(
        3.6525 * np.exp(np.array([-1, 0, 1]) * 1.959964 / 2)
    )
