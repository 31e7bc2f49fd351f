"""The fast path against a naive walk through the life table, on a simulated registry."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from cancer_survival.simulation import Scenario, simulate
from support import oracle
from support.pipeline import build, write_inputs

SCENARIO = Scenario(patients=400, seed=11, first_year=2005, last_year=2014, emigration_rate=0.03)
PERIOD = ["2010-03-15", "2012-12-31"]
BREAKS = [0, 1, 3, 6, 12, 24, 48, 72]
WEEKS = [0.23 * week for week in range(20)]
EDGES = np.array(BREAKS) * oracle.YEAR / 12


@pytest.fixture(scope="module")
def registry():
    registry = simulate(SCENARIO)
    # A life table that is too short at every end, and rough enough for any slip of an age or a year to show.
    table = registry.life_table.query("age <= 84 and 2007 <= year <= 2012")
    table = table.assign(rate=table.rate * np.random.default_rng(5).uniform(0.5, 1.5, len(table)))
    return {**registry.inputs(), "life_table": table}, oracle.follow_up(registry.cases), oracle.rate_grids(table)


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory, registry):
    folder = tmp_path_factory.mktemp("expected")
    variables = {
        "survival_closing_date": SCENARIO.closing,
        "survival_inputs": write_inputs(folder, **registry[0]),
        "survival_analyses": [
            {"name": "complete", "breaks_months": BREAKS},
            {"name": "period", "breaks_months": BREAKS, "approach": "period", "period": PERIOD},
            {"name": "monthly", "years": 6},
            # These share the passes of the first two, whose first years then have more boundaries than fill a block.
            {"name": "weekly", "breaks_months": WEEKS},
            {"name": "weekly period", "breaks_months": WEEKS, "approach": "period", "period": PERIOD},
            {"name": "uncensored", "years": 4, "where": "exit_status != 'lost'", "approach": "cohort"},
        ],
        "survival_regressions": [
            {"name": "excess", "analysis": "monthly", "model": "excess_hazard", "breaks_months": [0, 72]}
        ],
    }
    return build(folder, variables)


def walked_sums(cases, grids):
    def by_interval(days, values):
        return np.bincount(np.searchsorted(EDGES, days, side="right") - 1, values, len(BREAKS))[:-1]

    total = 0
    for case in cases.itertuples():
        days, hazard, is_beyond = oracle.walk(case, grids, 6)
        observed = (getattr(case, "entry", 0) < days) & (days < case.days)
        years = observed / oracle.YEAR / oracle.TICKS_A_DAY
        weight = np.exp(hazard.cumsum() - hazard / 2)
        death = np.exp(hazard[days < case.days].sum()) * case.died
        total += pd.DataFrame(
            {
                "person_years": by_interval(days, years),
                "beyond": by_interval(days, years * is_beyond),
                "expected_deaths": by_interval(days, observed * hazard),
                "weighted_expected": by_interval(days, observed * hazard * weight),
                "weighted_years": by_interval(days, years * weight),
                "weighted_deaths": by_interval([case.days], [death]),
                "squared_deaths": by_interval([case.days], [death**2]),
            }
        )
    return total


@pytest.fixture(scope="module", params=["complete", "period"])
def walked(request, registry):
    _, cases, grids = registry
    return request.param, walked_sums(
        oracle.within_period(cases, *PERIOD) if request.param == "period" else cases, grids
    )


def test_person_years_and_expected_deaths_are_exact(warehouse, walked):
    analysis, sums = walked
    table = warehouse.rows("survival_life_table", analysis=analysis)
    assert list(table.person_years) == approx(list(sums.person_years), rel=1e-10)
    assert list(table.expected_deaths) == approx(list(sums.expected_deaths), rel=1e-10)
    stratum = warehouse.rows("survival_strata", analysis=analysis).iloc[0]
    assert stratum.person_years_beyond_life_table == approx(sums.beyond.sum(), rel=1e-10)
    assert sums.beyond.sum() > 5


def test_pohar_perme_weights_run_from_diagnosis(warehouse, walked):
    """Only weighted time is approximate: trapezia of a quarter-year miss it by (rate / 4)^2 / 12, below 1e-4 here."""
    analysis, sums = walked
    scale = np.diff(BREAKS) / 12 / sums.weighted_years
    estimate = np.exp(-(scale * (sums.weighted_deaths - sums.weighted_expected)).cumsum())
    curve = warehouse.estimates(analysis, "pohar_perme")
    assert list(curve.estimate) == approx(list(estimate), rel=1e-4)
    assert list(curve.standard_error) == approx(
        list(estimate * np.sqrt((scale**2 * sums.squared_deaths).cumsum())), rel=1e-4
    )


def test_a_walk_through_the_real_calendar_differs_by_leap_days_only(warehouse, registry):
    _, cases, grids = registry
    expected = sum(oracle.expected_deaths_by_calendar(case, grids, min(case.days, 1461)) for case in cases.itertuples())
    table = warehouse.rows("survival_life_table", analysis="complete").query("end_years <= 4")
    assert table.expected_deaths.sum() == approx(expected, rel=1e-3)


def test_the_three_expected_survivals(warehouse, registry):
    """Ederer II is held to its limit as intervals shrink (Estève's 4.34), which months come near."""
    _, cases, grids = registry
    walks = [oracle.walk(case, grids, 6) for case in cases.itertuples()]
    days, hazard = walks[0][0], np.array([each[1] for each in walks])
    alive = np.exp(-hazard.cumsum(axis=1))
    ederer2 = np.exp(-np.average(hazard, weights=days < cases.days.to_numpy()[:, None], axis=0).sum())

    potential = np.where(cases.died, (pd.Timestamp(SCENARIO.closing) - cases.diagnosis_date).dt.days, cases.days)
    potential_ticks = (potential * oracle.TICKS_A_DAY).astype(int)
    alive = np.column_stack([np.ones(len(cases)), alive])
    hakulinen, month = 1, len(days) // 72
    for start in range(0, len(days), month):
        (present,) = np.nonzero(potential_ticks >= start)
        at_start, at_end = alive[present, start], alive[present, np.minimum(potential_ticks[present], start + month)]
        withdrawn = at_end[potential_ticks[present] < start + month].sum()
        hakulinen *= 1 - (at_start - at_end).sum() / (at_start.sum() - withdrawn / 2)

    last = warehouse.rows("survival_life_table", analysis="monthly").iloc[-1]
    assert last.expected_ederer1 == approx(alive[:, -1].mean(), rel=1e-10)
    assert last.expected_ederer2 == approx(ederer2, abs=2e-5)
    assert last.expected_hakulinen == approx(hakulinen, rel=1e-10)
    observed = warehouse.estimates("monthly", "actuarial").estimate[6]
    for method in ("ederer1", "ederer2", "hakulinen"):
        assert warehouse.estimates("monthly", method).estimate[6] == approx(observed / last[f"expected_{method}"])


def test_an_excess_hazard_is_fitted_to_the_population_rate_on_the_day_of_each_death(warehouse, registry):
    """At the maximum, the sum over deaths of 1 / (excess + population rate) is the person-years."""
    _, cases, grids = registry
    excess, total = warehouse.rows("survival_model_baselines").estimate[0], 0
    for case in cases[cases.died & (cases.days <= EDGES[-1])].itertuples():
        age, year = (int(start + case.days / oracle.YEAR) for start in oracle.age_and_year(case))
        total += 1 / (excess + oracle.rates_at(grids[case.sex], age, year)[0])
    assert total == approx(np.minimum(cases.days, EDGES[-1]).sum() / oracle.YEAR)


def test_without_censoring_other_deaths_are_a_plain_mean_of_the_population_hazard(warehouse, registry):
    """So their standard error is that of a mean. Monthly steps account for a fraction of a per cent."""
    _, cases, grids = registry
    cases = cases[(cases.exit != "emigrated") & (cases.diagnosis_date <= "2010-12-31")]
    walks = [(oracle.walk(case, grids, 4), case.days) for case in cases.itertuples()]
    hazards = np.array([hazard[days < exit_day].sum() for (days, hazard, _), exit_day in walks])
    keys = {"analysis": "uncensored", "method": "life_table", "cause": "other", "years": 4}
    row = warehouse.rows("survival_crude_probabilities", **keys).iloc[0]
    assert [row.probability, row.standard_error] == approx(
        [hazards.mean(), hazards.std() / len(cases) ** 0.5], rel=0.01
    )
