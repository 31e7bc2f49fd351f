"""Which follow-up each approach uses: the cells of Figure 1 in Swaminathan and Brenner 2011."""

from datetime import date

import pytest

from support.patients import CANCER, LOST, incidence, patients, study
from support.pipeline import build, write_inputs

YEARS = range(1989, 2000)
PERIOD = ["1995-01-01", "1999-12-31"]


def diagnosed_in(name, years):
    """One patient a year, diagnosed at mid-year and alive at the end of 1999."""
    return [row for y in years for row in patients(name, (5000, LOST), diagnosed=date(y, 7, 2), year=str(y))]


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("approaches")
    figure = {"of": "figure", "by": "year", "years": 5, "interval_months": 12}
    halves = [["1989-01-01", "1994-12-31"], PERIOD]
    edges = [date(1994, 12, 30), date(1994, 12, 31), date(1995, 1, 1)]
    records = incidence(
        diagnosed_in("figure", YEARS),
        *[patients("hybrid_edges", (5000, LOST), diagnosed=day) for day in (date(1992, 12, 31), date(1993, 1, 1))],
        *[patients("edges", (0, CANCER), (1, CANCER), (2, CANCER), (900, LOST), diagnosed=day) for day in edges],
    )
    analyses = [
        study("complete", **figure),
        study("cohort", approach="cohort", **figure),
        study("semi_complete", approach="semi_complete", minimum_follow_up_years=2, **figure),
        study("period", approach="period", period=PERIOD, **figure),
        study("hybrid", approach="hybrid", period=PERIOD, diagnosed=["1989-01-01", "1997-12-31"], **figure),
        study("hybrid_from_data", approach="hybrid", period=["1995-01-01", "2000-12-31"], **figure),
        study("series", of="figure", approach=["cohort", "period"], periods=halves, years=5, interval_months=12),
        study("hybrid_edges", approach="hybrid", period=PERIOD, diagnosed=["1989-01-01", "1997-12-31"]),
        *[study(name, of="figure", by="year", years=5, interval_months=0.025) for name in ("fine", "fine_too")],
        study("edges", years=5),
        study("edges_cohort", of="edges", approach="cohort", years=5),
        study("edges_tiled", of="edges", approach="period", periods=halves, years=5),
    ]
    variables = {
        "survival_closing_date": "1999-12-31",
        "survival_follow_up": "active",
        "survival_inputs": write_inputs(folder, incidence=records),
        "survival_analyses": analyses,
    }
    return build(folder, variables)


def cells(warehouse, analysis):
    """For each year of follow-up, the years of diagnosis that contribute to it."""
    table = warehouse.rows("survival_life_table", analysis=analysis).query("person_years > 0")
    return [[int(label[-4:]) for label in rows.stratum] for _, rows in table.groupby("end_years")]


def spans(*pairs):
    return [list(range(first, last + 1)) for first, last in pairs]


def test_complete(warehouse):
    assert cells(warehouse, "complete") == spans((1989, 1999), (1989, 1998), (1989, 1997), (1989, 1996), (1989, 1995))


def test_cohort(warehouse):
    assert cells(warehouse, "cohort") == spans(*[(1989, 1994)] * 5)


def test_semi_complete(warehouse):
    assert cells(warehouse, "semi_complete") == spans(*[(1989, 1997)] * 3, (1989, 1996), (1989, 1995))


def test_period(warehouse):
    assert cells(warehouse, "period") == spans((1994, 1999), (1993, 1998), (1992, 1997), (1991, 1996), (1990, 1995))
    assert "year=1989" not in set(warehouse.rows("survival_strata", analysis="period").stratum)


def test_hybrid_makes_up_for_the_years_that_incidence_lacks(warehouse):
    assert cells(warehouse, "hybrid") == spans((1993, 1997), (1993, 1997), (1992, 1997), (1991, 1996), (1990, 1995))
    first_year = warehouse.rows("survival_life_table", analysis="hybrid", end_years=1)
    assert first_year.person_years.sum() == pytest.approx(5)


def test_hybrid_follows_exactly_the_lag_from_diagnosis(warehouse):
    table = warehouse.rows("survival_life_table", analysis="hybrid_edges")
    assert (table.at_risk[0], table.entered.sum()) == (1, 1)


def test_follow_up_to_the_last_day_is_withdrawal_and_not_loss(warehouse):
    table = warehouse.rows("survival_life_table", analysis="complete")
    assert (table.withdrawn.sum(), table.lost.sum()) == (5, 0)


def test_hybrid_without_a_lag_is_period(warehouse):
    assert cells(warehouse, "hybrid_from_data") == cells(warehouse, "period")


def test_a_series_gives_cohort_and_period_side_by_side(warehouse):
    strata = warehouse.rows("survival_strata", analysis="series")
    assert strata[["stratum", "approach", "period", "cases"]].values.tolist() == [
        ["period=1989-1994, approach=cohort", "cohort", "1989-1994", 6],
        ["period=1989-1994, approach=period", "period", "1989-1994", 6],
        ["period=1995-1999, approach=cohort", "cohort", "1995-1999", 0],
        ["period=1995-1999, approach=period", "period", "1995-1999", 10],
    ]


def test_a_cohort_ends_exactly_five_calendar_years_before_closing(warehouse):
    assert warehouse.rows("survival_strata", analysis="edges_cohort").cases[0] == 8


def test_adjoining_periods_tile(warehouse):
    columns = ["deaths", "lost", "person_years"]
    tiled = warehouse.rows("survival_strata", analysis="edges_tiled")
    assert list(tiled.deaths) == [3, 6]
    assert list(tiled[columns].sum()) == pytest.approx(
        list(warehouse.rows("survival_strata", analysis="edges")[columns].sum())
    )


def test_no_stratum_is_lost_or_repeated_between_batches(warehouse):
    """The two fine analyses have over 50,000 intervals, so the UDFs go through the strata in two batches."""
    rows = warehouse.query(
        """
        select count(*) as intervals, sum(person_years) as years from survival_life_table
        where analysis like 'fine%' group by analysis, stratum order by analysis, stratum
        """
    )
    followed = [min((date(1999, 12, 31) - date(year, 7, 2)).days / 365.25, 5) for year in YEARS]
    assert list(rows.intervals) == [2400] * 22
    assert list(rows.years) == pytest.approx(followed * 2)
