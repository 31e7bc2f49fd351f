"""Numbers that a few patients decide, in a registry whose incidence ends two years before its follow-up."""

from datetime import date
from math import exp

import pytest
from pytest import approx

from support.patients import CANCER, LOST, constant_life_table, incidence, patients, study
from support.pipeline import build, write_inputs

RATE = 0.02
ALIVE = (9000, LOST)
LIFE_TABLE = constant_life_table(RATE).assign(rate=lambda table: table.rate.where(table.age < 90, 0.5))
LIFE_TABLE.loc[LIFE_TABLE.age.between(5, 9), "rate"] = 0  # as in a small population
RECORDS = incidence(
    # Observed in the first quarter of 2008: one from diagnosis to day 90, and three from day 183 to day 274.
    patients("quarter", ALIVE, diagnosed=date(2008, 1, 1)),
    patients("quarter", (200, CANCER), (210, CANCER), ALIVE, diagnosed=date(2007, 7, 1)),
    patients("quarter", ALIVE, diagnosed=date(2006, 7, 1)),  # in its second year, so the curve goes on
    patients("young_die", (50, LOST), (50, LOST), (100, CANCER), age=30),
    patients("young_die", *[(100, CANCER)] * 20, *[ALIVE] * 180, age=70),
    patients("unlinked", *[(100, CANCER)] * 6, *[ALIVE] * 194),
    patients("very_old", *[(100, CANCER)] * 50, *[ALIVE] * 200, age=50),
    patients("very_old", ALIVE, age=90),
    patients("by_year", *[(100, CANCER)] * 20, *[ALIVE] * 200, precision="day"),
    patients("by_year", *[(100, CANCER)] * 20, precision="year", diagnosis_date="2000"),
    patients("by_year", *[ALIVE] * 200, precision="year"),
    *(patients("children", (200 + 31 * n, CANCER), ALIVE, age=9 + n / 53) for n in range(1, 20)),
    patients("lag", ALIVE, diagnosed=date(2005, 7, 1)),
)


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sparse")
    analyses = [
        study("quarter", approach="period", period=["2008-01-01", "2008-03-31"], breaks_months=[0, 12, 24]),
        study("young_die", standard="two_groups"),
        study("unlinked"),
        study("children", by="exact_age", breaks_months=list(range(7))),
        study("by_year", by="precision"),
        study("very_old", years=8, standard="two_groups"),
        study("lag", approach="hybrid", period=["2006-01-01", "2010-12-31"], diagnosed=["2000-01-01", "2010-12-31"]),
    ]
    variables = {
        "survival_closing_date": "2010-12-31",
        "survival_follow_up": "active",
        "survival_inputs": write_inputs(folder, incidence=RECORDS, life_table=LIFE_TABLE),
        "survival_standards": {"two_groups": {"0-49": 1, "50+": 3}},
        "survival_analyses": analyses,
    }
    return build(folder, variables, select="+survival_estimates +survival_life_table +survival_quantiles")


def test_a_curve_does_not_fall_to_zero_while_some_leave_alive(warehouse):
    assert warehouse.estimates("quarter", "actuarial").estimate[1] == approx(1 - 2 / (2 + 2 / 4))
    years = (90 + 17 + 27 + 91) / 365.25
    assert warehouse.estimates("quarter", "person_years").estimate[1] == approx(exp(RATE - 2 / years))


def test_rates_of_zero_give_no_expected_deaths_at_all(warehouse):
    assert list(warehouse.rows("survival_life_table", analysis="children").expected_deaths) == [0] * 6 * 19


def test_hybrid_sees_the_lag_when_diagnosed_runs_past_the_last_case(warehouse):
    assert warehouse.rows("survival_life_table", analysis="lag").at_risk[0] == 1


def test_a_direct_estimate_says_when_an_age_group_has_died_out(warehouse):
    direct = warehouse.estimates("young_die", "kaplan_meier", standardisation="direct").loc[5]
    assert direct.estimate == approx(0.75 * 0.9)
    assert direct.reliability_note == "all at risk in an age group have died"
    assert warehouse.estimates("young_die", "kaplan_meier").reliability_note[5] == "ok"


def test_relative_survival_clearly_above_one_is_not_ok(warehouse):
    curve = warehouse.estimates("unlinked", "pohar_perme")
    assert 1 < curve.estimate[2] < 1 + curve.standard_error[2]
    assert curve.reliability_note[2] == "ok"
    assert curve.reliability_note[5].startswith("clearly above 1")


def test_one_very_old_survivor_is_noted_from_when_their_weight_passes_the_limit(warehouse):
    # exp(0.5 t) is 6% of itself plus 200 exp(0.02 t) at t = 5.31 years.
    is_noted = warehouse.estimates("very_old", "pohar_perme").reliability_note.str.contains("one case dominates")
    assert is_noted.idxmax() == approx(5 + 4 / 12)
    assert is_noted[8]
    assert not warehouse.estimates("very_old", "ederer2").reliability_note.str.contains("dominates").any()


def test_dates_known_only_to_the_year_are_noted_in_their_own_stratum(warehouse):
    notes = [
        warehouse.estimates("by_year", "kaplan_meier", f"precision={each}").reliability_note[1]
        for each in ("day", "year")
    ]
    assert notes == ["ok", "imprecise dates: many are known only to the year"]


def test_a_quantile_carries_the_biases_of_its_curve_but_not_its_small_numbers(warehouse):
    notes = warehouse.rows("survival_quantiles", analysis="quarter", quantile=0.25).set_index("method").reliability_note
    assert "wide first interval" in notes["person_years"]
    assert "few" not in notes["person_years"]
    assert "wide first interval" not in notes["actuarial"]
