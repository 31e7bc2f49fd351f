"""The dates, steps and passes that follow from the analyses, worked by hand."""

from datetime import date

import pytest

from cancer_survival.config.plan import plan
from cancer_survival.config.settings import read_settings

MONTH = 365.25 / 12
PERIOD = ["2008-01-01", "2010-12-31"]


def planned(*analyses):
    variables = {"survival_closing_date": "2012-12-31", "survival_inputs": {"incidence": {"file": "cases.csv"}}}
    named = [{"name": str(number), **each} for number, each in enumerate(analyses)]
    return plan(read_settings({**variables, "survival_analyses": named}))


@pytest.mark.parametrize(
    ("analysis", "last"),
    [
        ({}, "2012-12-31"),
        ({"approach": "cohort", "years": 5}, "2007-12-31"),
        ({"approach": "cohort", "breaks_months": [0, 1.5]}, "2012-11-14"),  # a month, and 15.2 days rounded up
        ({"approach": "cohort", "years": 1, "diagnosed": PERIOD}, "2010-12-31"),
        ({"approach": "semi_complete", "minimum_follow_up_years": 0.5}, "2012-06-30"),
        ({"periods": [PERIOD], "diagnosed": ["2000-01-01", "2009-06-30"]}, "2009-06-30"),
    ],
)
def test_the_last_day_of_diagnosis(analysis, last):
    assert planned(analysis)["passes"][0]["selections"][0]["diagnosed_to"] == date.fromisoformat(last)


def test_a_period_of_diagnosis_does_not_widen_diagnosed():
    (only,) = planned({"periods": [PERIOD], "diagnosed": ["2009-01-01", "2012-12-31"]})["passes"]
    assert only["selections"][0]["diagnosed_from"] == date(2009, 1, 1)
    assert only["observed_to"] == date(2012, 12, 31)


def test_observation_stops_at_the_closing_date():
    (only,) = planned({"approach": "period", "period": ["2010-01-01", "2014-12-31"]})["passes"]
    assert (only["observed_from"], only["observed_to"]) == (date(2010, 1, 1), date(2012, 12, 31))


def test_steps_hold_every_break_and_are_at_most_a_quarter_long():
    (shared,) = planned({"breaks_months": [0, 1, 8.5]}, {"breaks_months": [0, 1, 8.5, 11.5]})["passes"]
    assert shared["boundary_days"] == pytest.approx([MONTH * months for months in (0, 1, 3.5, 6, 8.5, 11.5)])


def test_a_pass_has_a_bit_for_each_of_sixty_selections():
    cohorts = planned(*({"ages": [age, 99]} for age in [*range(61), 0]))["cohorts"]
    places = {int(each["analysis"]): (each["pass_id"], each["selection_bit"]) for each in cohorts}
    assert [places[number] for number in (0, 59, 60, 61)] == [(1, 0), (1, 59), (2, 0), (1, 0)]


def test_survival_is_conditional_on_one_year_only_if_an_interval_starts_there():
    cohorts = planned({}, {"years": 1}, {"interval_months": 5}, {"conditional_on_years": [2, 0.5]})["cohorts"]
    assert [each["conditional_on_months"] for each in cohorts] == [[12], [], [], [6, 24]]


def test_only_whole_calendar_years_are_labelled_as_years():
    cohorts = planned({"periods": [PERIOD, ["2008-01-01", "2008-12-31"], ["2008-01-01", "2008-12-30"]]})["cohorts"]
    assert [each["period"] for each in cohorts] == ["2008-2010", "2008", "2008-01-01 to 2008-12-30"]
