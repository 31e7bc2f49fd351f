"""The built smooth models, against a fit to individuals."""

from functools import cache, partial

import numpy as np
import pytest

from regressions.naive_spline import NaiveModel, restricted_cubic
from regressions.patients import PATIENTS, STANDARD, Period, population_rate


def smooth_terms(cases, years):
    log_months = np.log(12 * years)
    male, age = 1.0 * (cases["sex"] == "male"), restricted_cubic(cases["exact_age"] / 10 - 5, [0, 1.5, 3])
    varying = [effect * time for effect in (male, *age) for time in restricted_cubic(log_months, np.log([1, 12, 40]))]
    stages = [1.0 * (cases["stage"] == stage) for stage in (2, 10)]
    return [*restricted_cubic(log_months, np.log([1, 6, 18, 40])), male, *stages, *age, *varying]


@cache
def naive(regression):
    """The model, and the cases followed from diagnosis."""
    cases = PATIENTS.assign(entry=0.0, exit=np.minimum(Period.left, 4), died=Period.dead & (Period.left <= 4))
    cases = (Period.cases if regression == "smooth none" else cases).assign(exact_age=lambda c: c.age + 0.5)
    cases = cases.assign(rate=population_rate(cases.sex, cases.exact_age + cases.exit))
    return NaiveModel(smooth_terms).fit(cases), cases.loc[cases.entry == 0, ["sex", "stage", "exact_age"]]


def case(sex="female", stage=1, exact_age=65):
    return {"sex": [sex], "stage": [stage], "exact_age": [exact_age]}


def assert_near(rows, column, expected):
    """Steps in place of exact times may cost a twentieth of the standard error, and 1% of that error itself."""
    [(estimate, error)] = rows[[column, "standard_error"]].values
    assert estimate == pytest.approx(expected[0], abs=expected[1] / 20)
    assert error == pytest.approx(expected[1], rel=0.01)


def expected_survival(cases, years):
    """By case and time. Birthdays fall at 0.5, 1.5 and so on, and the life table ends at 99."""
    sex, age = cases.sex.to_numpy()[:, None], cases.exact_age.to_numpy()[:, None]
    half_years = np.arange(141) / 2
    hazard = np.cumsum(population_rate(sex, np.minimum(age + half_years[:-1], 99)) / 2, axis=1)
    return np.exp(-np.array([np.interp(years, half_years, [0, *each]) for each in hazard]))


@pytest.mark.parametrize("regression", ["smooth constant", "smooth none"])
def test_smooth_hazards_and_effects_are_those_of_a_fit_to_individuals(warehouse, regression):
    model, _ = naive(regression)

    def log_ratio(years, **values):
        return model.with_error(
            lambda p: (model.log_hazard(p, case(**values), years) - model.log_hazard(p, case(), years)).item()
        )

    rows = partial(warehouse.rows, regression=regression)
    assert_near(rows("survival_coefficients", term="stage", level="10"), "coefficient", log_ratio(1, stage=10))
    for years in (1, 4):
        effects = partial(rows, "survival_model_effects", years=years)
        assert_near(effects(term="sex", level="male"), "coefficient", log_ratio(years, sex="male"))
        assert_near(effects(term="exact_age", level="75"), "coefficient", log_ratio(years, exact_age=75))
    hazard = model.with_error(lambda p: np.exp(model.log_hazard(p, case(stage=2), 2)).item())
    label = "sex=female, stage=2, exact_age=65"
    assert_near(rows("survival_model_hazards", covariates=label, years=2), "excess_rate", hazard)

    [fit] = rows("survival_model_fits").itertuples()
    size, deviance = len(model.estimate), -2 * model.log_likelihood
    assert (fit.aic, fit.bic) == pytest.approx((deviance + 2 * size, deviance + np.log(fit.events) * size), abs=1)
    assert fit.knots == "time_knots_months: 1, 6, 18, 40; varying_knots_months: 1, 12, 40; exact_age: 50, 65, 80"


@pytest.mark.parametrize("regression", ["smooth constant", "smooth none"])
def test_smooth_curves_are_means_of_the_patients_own(warehouse, regression):
    model, cases = naive(regression)
    rows = partial(warehouse.rows, regression=regression, years=3)

    def mean(parameters, **values):
        return model.survival(parameters, cases.assign(**values), 3).mean()

    for curve, label, values in [
        ("cohort", "all", {}),
        ("marginal", "stage=2", {"stage": 2}),
        ("predicted", "sex=male, stage=10, exact_age=72", {"sex": "male", "stage": 10, "exact_age": 72}),
    ]:
        found = rows("survival_model_curves", curve=curve, covariates=label)
        assert_near(found, "estimate", model.with_error(partial(mean, **values)))
    difference = model.with_error(lambda p: mean(p, stage=10) - mean(p, stage=1))
    assert_near(rows("survival_model_differences", level="10"), "difference", difference)


def test_the_standardised_curve_weights_the_age_groups_means(warehouse):
    model, cases = naive("smooth constant")
    group = np.searchsorted([50, 60, 70], cases.exact_age)
    weights = np.array([*STANDARD.values()])[group] / np.bincount(group)[group]
    found = warehouse.rows("survival_model_curves", regression="smooth constant", curve="standardised", years=3)
    assert_near(found, "estimate", model.with_error(lambda p: weights @ model.survival(p, cases, 3)))


@pytest.mark.parametrize("extrapolation", ["constant", "none", "spline"])
def test_years_lost_are_the_area_between_each_patients_two_curves(warehouse, extrapolation):
    model, cases = naive(f"smooth {extrapolation}")
    cases = cases[cases.stage == 2]
    edges = np.r_[0, np.geomspace(1e-9, 4, 300), np.arange(17, 281) / 4]
    years, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    lived = widths * expected_survival(cases, years) * (cases.exact_age.to_numpy()[:, None] + years < 110)

    def lost(parameters, after=extrapolation):
        hazard = np.exp(model.log_hazard(parameters, cases, years if after == "spline" else np.minimum(years, 4)))
        hazard *= widths * ((years < 4) | (after != "none"))
        return (lived * -np.expm1(hazard / 2 - hazard.cumsum(axis=1))).sum(axis=1).mean()

    rows = warehouse.rows("survival_life_expectancy", regression=f"smooth {extrapolation}", covariates="stage=2")
    assert_near(rows, "years_lost", model.with_error(lost))
    [row], expected = rows.itertuples(), lived.sum(axis=1).mean()
    assert (row.extrapolation, row.extrapolated_from_years) == (extrapolation, 4)
    assert row.expected_years == pytest.approx(expected, abs=0.005)
    assert row.share_of_life_lost == pytest.approx(lost(model.estimate) / expected, abs=0.003)
    assert row.years_lost_if_no_more_excess == pytest.approx(lost(model.estimate, "none"), abs=0.03)


def test_avoidable_deaths_are_of_all_causes(warehouse):
    model, cases = naive("smooth constant")

    def deaths(parameters, **values):
        return (1 - expected_survival(cases, 4) * model.survival(parameters, cases.assign(**values), 4)).sum()

    rows = warehouse.rows("survival_avoidable_deaths", regression="smooth constant", term="stage")
    total, levels = rows[rows.covariates == "all"], rows[rows.covariates != "all"].set_index("covariates")
    assert_near(total, "avoidable_deaths", model.with_error(lambda p: deaths(p) - deaths(p, stage=1)))
    assert total.predicted_deaths.item() == pytest.approx(deaths(model.estimate), rel=0.002)
    assert levels.avoidable_deaths.sum() == pytest.approx(total.avoidable_deaths.item())
    assert (levels.avoidable_deaths["stage=1"], total.years.item()) == (0, 4)


def test_a_smooth_model_that_strays_from_pohar_perme_is_noted(warehouse):
    """A model of the advanced cases alone must lie far below the estimate for all."""
    notes = warehouse.rows("survival_model_fits", analysis="overall").set_index("regression").fit_note.dropna()
    assert list(notes.index) == ["smooth of a part"]
    assert "strays from Pohar Perme's estimate, most in year 2" in notes.item()
    assert "cases without a covariate" in notes.item()


def test_a_stratum_without_a_smooth_model_does_not_stop_the_others(warehouse):
    fits = warehouse.rows("survival_model_fits", regression="smooth by region")
    assert fits.status.tolist() == ["converged", "no cases", "converged"]
    assert fits.fit_note.fillna("").str.contains("unchecked").tolist() == [True, False, True]  # it has no Pohar Perme
    years_lost = warehouse.rows("survival_life_expectancy", regression="smooth by region")
    assert set(years_lost.stratum) == {"region=east", "region=west"}
