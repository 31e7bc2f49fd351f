"""Each default limit of suppression, from just below and just on it: 10 cases, 5 at risk, and counts of 5."""

import json

import duckdb
import pandas as pd
import pytest

from cancer_survival.publishing.rules import Rule
from cancer_survival.publishing.safe_breaks import create_safe_breaks
from cancer_survival.publishing.suppression import Suppression
from cancer_survival.publishing.warehouse import Relation, Warehouse

# Cases, and the deaths in their one year of follow-up.
STRATA = {"9-0": (9, 0), "10-0": (10, 0), "20-1": (20, 1), "20-4": (20, 4), "20-5": (20, 5)}
STRATA |= {"20-15": (20, 15), "20-16": (20, 16)}


@pytest.fixture(scope="module")
def notes():
    """A function from a rule and a table's columns to the note on each row."""
    life_table = pd.DataFrame(STRATA.values(), columns=["at_risk", "deaths"]).assign(
        analysis="a", stratum=list(STRATA), end_years=1.0, entered=0, lost=0, withdrawn=0
    )
    settings = {"analyses": [{"name": "a"}], "publishing": {}}
    with duckdb.connect() as connection:
        warehouse = Warehouse(connection, {})

        def stored(name, table):
            connection.register("given", table)
            return warehouse.temporary(name, "from given")

        warehouse.models = {
            "survival_life_table": stored("life", life_table.assign(cancer_deaths=0, unknown_cause_deaths=0)),
            "int_survival__settings": stored("settings", pd.DataFrame({"settings": [json.dumps(settings)]})),
        }
        breaks, no_groups = create_safe_breaks(warehouse), Relation("temp", "main", "unused")

        def apply(rule, **columns):
            source = stored("source", pd.DataFrame(columns))
            suppression = Suppression(source, warehouse.columns(source), rule, warehouse.publishing, breaks, no_groups)
            return [row["suppression_note"] for row in warehouse.rows(suppression.query())]

        yield apply


def test_an_estimate_needs_cases_deaths_and_survivors(notes):
    found = notes(Rule(end="years"), analysis="a", stratum=list(STRATA), years=1.0, estimate=0.5)
    few_deaths = "few deaths or survivors"
    assert found == ["few cases", None, few_deaths, few_deaths, None, None, "few at risk"]


def test_a_headline_year_is_shown_with_few_deaths_but_not_with_few_at_risk(notes):
    found = notes(Rule(end="years", has_headlines=True), analysis="a", stratum=list(STRATA), years=1.0, estimate=0.5)
    assert found == ["few cases", *[None] * 5, "few at risk"]


def test_a_time_that_is_no_break_is_not_shown(notes):
    assert notes(Rule(end="years"), analysis="a", stratum=["20-5"], years=0.5, estimate=0.5) != [None]


def test_a_figure_for_all_of_follow_up_needs_deaths(notes):
    found = notes(Rule(), analysis="a", stratum=list(STRATA), statistic=0.5)
    assert found == ["few cases", None, "few deaths", "few deaths", None, None, None]


def test_a_count_of_one_to_four_is_hidden(notes):
    assert notes(Rule(), tally=[0, 1, 4, 5, -4]) == [None, "hidden: tally", "hidden: tally", None, "hidden: tally"]


def test_a_part_needs_ten_cases(notes):
    assert notes(Rule(size="size"), size=[0, 1, 9, 10]) == [None, "few cases", "few cases", None]


def test_only_a_lone_small_part_takes_the_smallest_other_with_it(notes):
    rule = Rule(keys="total", counts=("tally",), parts_of="total")
    found = notes(rule, total=[*"aaaabbb"], tally=[0, 4, 30, 5, 4, 4, 5])
    assert found == [None, "small count", None, "gives away a small count", "small count", "small count", None]
