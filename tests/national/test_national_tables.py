"""Indices, trends, prevalence and standardised risks, against arithmetic on the simulated patients."""

import json
from datetime import date

import numpy as np
import pandas as pd
import pytest
import yaml
from pytest import approx
from scipy.stats import norm

from cancer_survival.simulation import Scenario, simulate
from support import oracle
from support.manual import DOCS, code_blocks, sections
from support.pipeline import build, write_inputs

SCENARIO = Scenario(
    patients=4000, seed=5, sites=3, first_year=2008, loss_rate=0.05, emigration_rate=0.02, second_primary_share=0.2
)
YEARLY = {"interval_months": 12, "years": 3, "multiple_primaries": "all"}
SPANS = [(2008, 2009), (2010, 2012), (2013, 2016)]
KAPLAN_MEIER = {"method": "kaplan_meier", "standardisation": "none", "years": 3}
LIMITS = [15, 45, 55, 65, 75, 200]
NAMES = ["trends", "prevalence", "standardised_risks", "crude_probabilities", "years_lost"]
TABLES = " ".join(f"+survival_{name}" for name in NAMES)


def periods(*spans):
    return [[f"{first}-01-01", f"{last}-12-31"] for first, last in spans]


@pytest.fixture(scope="module")
def registry():
    return simulate(SCENARIO)


@pytest.fixture(scope="module")
def cases(registry):
    """Only one in six of the first year's is registered."""
    cases = oracle.follow_up(registry.cases).assign(year=lambda cases: cases.diagnosis_date.dt.year)
    return cases[(cases.year > 2008) | (cases.index % 6 == 0)]


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory, registry, cases):
    folder = tmp_path_factory.mktemp("national")
    (example,) = code_blocks(sections(DOCS / "national.md")["the-globocan-standard"], "yaml")
    globocan = yaml.safe_load(example)
    gap = "not (site = 'C34' and year(diagnosis_date) between 2010 and 2012)"
    analyses = [
        {"name": "cells", "by": ["site", "coin"], "periods": periods(*SPANS)},
        {"name": "gap", "by": ["site"], "periods": periods(*SPANS), "where": gap},
        {"name": "levels", "by": ["diagnosis_period", "coin"], "diagnosed": ["2000-01-01", "2016-12-31"]},
        {"name": "followed", "by": ["diagnosis_period", "coin"], "approach": "cohort"},
        {"name": "two", "periods": periods(*SPANS[:2])},
        {"name": "both", "approach": ["cohort", "period"], "periods": periods(*SPANS, (2017, 2019))},
        {"name": "sparse", "by": ["region", "stage", "site"], "standard": "icss1", "merge_age_groups_below": 10},
        {"name": "risks", "standard": "icss1", "standardised_risks": True},
        {"name": "bands", "by": ["band"]},
        *globocan["survival_analyses"],
    ]
    incidence = registry.incidence.loc[cases.index].assign(band=np.digitize(cases.age, LIMITS))
    inputs = {**registry.inputs(), "incidence": incidence}
    variables = {
        "survival_closing_date": date(2019, 12, 31),
        "survival_inputs": write_inputs(folder, **inputs),
        "survival_standards": globocan["survival_standards"],
        "survival_analyses": [each | YEARLY for each in analyses],
        "survival_indices": [
            {"name": "pooled", "analysis": "cells", "over": ["site"]},
            {"name": "own", "analysis": "cells", "over": ["coin", "site"]}
            | {"weights": {"heads": {"C18": 3, "C50": 0, "C34": 0}, "tails": {"C18": 0, "C50": 1}}},
            {"name": "gap", "analysis": "gap", "over": ["site"]},
        ],
        "survival_prevalence": [
            {"name": "all", "date": "2016-06-30", "years": [1, 5, 10]},
            {"name": "some", "date": "2019-12-31", "years": 5, "by": ["site", "age_group_on_date"]}
            | {"where": "sex = 'female'", "ages": [50, 79]},
            {"name": "thin", "date": "2012-12-31", "years": [4, 5], "where": "coin = 'heads'"},
            {"name": "misspelt", "date": "2012-12-31", "years": 1, "where": "sex = 'F'"},
            {"name": "ages", "date": "2016-12-31", "years": 5, "by": ["age_on_date"]},
            {"name": "early", "date": "2007-12-31", "years": 1},
            {"name": "late", "date": "2020-01-01", "years": 1},
        ],
    }
    return build(folder, variables, TABLES)


def survival(cases, span):
    """At three years, with its variance."""
    estimate, log_variance = oracle.kaplan_meier(cases[cases.year.between(*span)], 3 * oracle.YEAR)
    return np.array([estimate, estimate**2 * log_variance])


def pooled_index(cases, coin, span):
    shares = cases[cases.year <= 2016].site.value_counts(normalize=True)
    parts = (survival(cases[(cases.site == site) & (cases.coin == coin)], span) for site in shares.index)
    return sum([share, share**2] * part for share, part in zip(shares, parts, strict=True))


def assert_line(trend, midpoints, points):
    estimates, variances = np.transpose(points)
    (slope, _), covariance = np.polyfit(midpoints, estimates, 1, w=variances**-0.5, cov="unscaled")
    error = np.sqrt(covariance[0, 0])
    expected = [slope, error, slope - norm.ppf(0.975) * error, 2 * norm.sf(abs(slope) / error)]
    assert [trend.change_per_year, trend.standard_error, trend.lower, trend.p_value] == approx(expected)


def test_pooled_weights_are_the_same_in_every_stratum(warehouse, cases):
    rows = warehouse.rows("survival_indices", index_name="pooled", **KAPLAN_MEIER).set_index("stratum")
    assert len(rows) == 6
    for first, last in SPANS:
        row = rows.loc[f"coin=tails, period={first}-{last}"]
        assert [row.estimate, row.standard_error**2] == approx(pooled_index(cases, "tails", (first, last)))
        assert row.lower < row.estimate < row.upper
        assert json.loads(row.levels) == {"coin": "tails", "period": f"{first}-{last}"}


def test_own_weights_name_what_they_forget(warehouse, cases):
    row = warehouse.rows("survival_indices", index_name="own", stratum="period=2010-2012", **KAPLAN_MEIER).iloc[0]
    colon, breast = (
        cases.query(each) for each in ("site == 'C18' and coin == 'heads'", "site == 'C50' and coin == 'tails'")
    )
    assert row.estimate == approx(0.75 * survival(colon, SPANS[1])[0] + 0.25 * survival(breast, SPANS[1])[0])
    assert row.reliability_note.endswith("combinations without a weight are left out: (coin=tails, site=C34)")


def test_a_missing_combination_gives_no_index_and_is_named(warehouse):
    rows = warehouse.rows("survival_indices", index_name="gap", **KAPLAN_MEIER)
    assert list(rows.estimate.isna()) == [False, True, False]
    assert rows.reliability_note[1] == "no estimate: no cases for (site=C34)"


def test_a_trend_is_the_weighted_line_through_the_midpoints(warehouse, cases):
    rows = warehouse.rows("survival_trends", analysis="cells", **KAPLAN_MEIER).set_index("stratum")
    own = cases[(cases.site == "C34") & (cases.coin == "heads")]
    assert_line(rows.loc["site=C34, coin=heads"], [2009, 2011.5, 2015], [survival(own, span) for span in SPANS])
    assert_line(rows.loc["coin=heads"], [2009, 2011.5, 2015], [pooled_index(cases, "heads", span) for span in SPANS])
    assert rows.index_name["coin=heads"] == "pooled"


@pytest.mark.parametrize("analysis", ["levels", "followed"])
def test_a_period_of_diagnosis_stands_for_the_years_that_it_has(warehouse, cases, analysis):
    trend = warehouse.rows("survival_trends", analysis=analysis, stratum="coin=heads", **KAPLAN_MEIER).iloc[0]
    points = [survival(cases[cases.coin == "heads"], span) for span in [(2005, 2009), (2010, 2014), (2015, 2016)]]
    assert_line(trend, [2009, 2012.5, 2016], points)
    assert (trend.first_year, trend.last_year) == (2008, 2016)


def test_the_joined_series_goes_on_by_period_where_the_cohorts_end(warehouse, cases):
    rows = warehouse.rows("survival_trends", analysis="both", **KAPLAN_MEIER).set_index("stratum")
    latest = oracle.kaplan_meier(oracle.within_period(cases, "2017-01-01", "2019-12-31"), 3 * oracle.YEAR)
    points = [*(survival(cases, span) for span in SPANS), [latest[0], latest[0] ** 2 * latest[1]]]
    assert_line(rows.loc["approach=joined"], [2009, 2011.5, 2015, 2018.5], points)
    assert rows.reliability_note["approach=cohort"] == "no estimate: no cases for (2017-2019)"
    assert rows.reliability_note["approach=period"] == "no estimate: there is none for (2008-2009)"


def test_a_missing_period_gives_no_trend_and_two_periods_are_no_series(warehouse):
    trend = warehouse.rows("survival_trends", analysis="gap", stratum="site=C34", **KAPLAN_MEIER).iloc[0]
    assert np.isnan(trend.change_per_year)
    assert trend.reliability_note == "no estimate: no cases for (2010-2012)"
    assert warehouse.rows("survival_trends", analysis="two").empty


def assert_counted(row, cases, start, day):
    persons = (
        cases[cases.diagnosis_date.between(start, day)].sort_values("diagnosis_date").drop_duplicates("patient_id")
    )
    alive = (persons.exit_date > day) | ((persons.exit_date == day) & ~persons.died)
    lost = persons[~alive & ~persons.died]
    spans = [(each.days, (pd.Timestamp(day) - each.diagnosis_date).days) for each in lost.itertuples()]
    steps = oracle.kaplan_meier_steps(persons, max((end for _, end in spans), default=0))
    survival = pd.Series({time: value for time, value, _ in steps})
    chances = [survival.asof(end) / survival.asof(left) for left, end in spans]
    assert [row.diagnosed, row.alive, row.lost] == [len(persons), alive.sum(), len(lost)]
    assert row.estimate == approx(alive.sum() + sum(chances))
    assert row.alive <= row.lower <= row.estimate <= row.upper <= row.alive + row.lost


def test_prevalence_counts_each_person_once_and_allows_for_the_lost(warehouse, cases):
    rows = warehouse.rows("survival_prevalence", prevalence="all").set_index("years")
    for years in (1, 5, 10):
        assert_counted(rows.loc[years], cases, f"{2016 - years}-07-01", "2016-06-30")
    assert list(rows.reliability_note.str.startswith("incomplete: the span starts before")) == [False, False, True]


def test_prevalence_selects_and_groups_by_age_on_the_date(warehouse, cases):
    rows = warehouse.rows("survival_prevalence", prevalence="some").set_index("stratum")
    for site, group, ages in [("C50", "45-54", (50, 54)), ("C18", "75+", (75, 79))]:
        own = cases[(cases.sex == "female") & (cases.site == site) & (2019 - cases.birth_date.dt.year).between(*ages)]
        assert_counted(rows.loc[f"site={site}, age_group_on_date={group}"], own, "2015-01-01", "2019-12-31")


def test_a_year_that_is_hardly_registered_makes_a_span_incomplete(warehouse):
    notes = warehouse.rows("survival_prevalence", prevalence="thin").set_index("years").reliability_note
    assert "incomplete" not in notes[4]
    assert notes[5].startswith("incomplete: a year of the span has far fewer diagnoses")


def test_a_prevalence_of_nobody_or_of_few_with_losses_is_not_called_ok(warehouse):
    (row,) = warehouse.rows("survival_prevalence", prevalence="misspelt").itertuples()
    assert (row.estimate, row.reliability_note) == (0, "no cases: check where and ages")
    rows = warehouse.rows("survival_prevalence", prevalence="ages").query("lost > 0 and estimate.notna()")
    assert set(rows.reliability_note[rows.diagnosed < 10].str.contains("few cases")) == {True}
    assert set(rows.reliability_note[rows.diagnosed > 40].str.contains("few cases")) == {False}


@pytest.mark.parametrize(("name", "reason"), [("early", "before the first year"), ("late", "after the closing date")])
def test_a_date_outside_the_data_has_no_figures(warehouse, name, reason):
    (row,) = warehouse.rows("survival_prevalence", prevalence=name).itertuples()
    assert pd.isna([row.alive, row.lost, row.estimate]).all()
    assert reason in row.reliability_note


@pytest.mark.parametrize(
    ("measure", "table", "keys"),
    [
        ("probability", "survival_crude_probabilities", ["method", "cause", "years"]),
        ("years_lost", "survival_years_lost", ["method"]),
    ],
)
def test_standardised_risks_average_the_age_groups(warehouse, measure, table, keys):
    groups = warehouse.rows(table, analysis="bands")
    weight = np.array([0.07, 0.12, 0.23, 0.29, 0.29])[groups.stratum.str[5].astype(int) - 1]
    terms = groups.assign(estimate=weight * groups[measure], variance=(weight * groups.standard_error) ** 2)
    sums = terms.groupby(keys)[["estimate", "variance"]].sum()
    found = warehouse.rows("survival_standardised_risks", measure=measure).sort_values(keys)
    assert set(found.analysis) == {"risks"}
    assert list(found.estimate) == approx(list(sums.estimate))
    assert list(found.standard_error**2) == approx(list(sums.variance))
    assert len(warehouse.rows(table, analysis="risks")) == len(sums)


def test_strata_that_are_estimated_together_merge_each_in_their_own_way(warehouse, cases):
    kind = KAPLAN_MEIER | {"standardisation": "direct", "years": 1}
    rows = warehouse.rows("survival_estimates", analysis="sparse", **kind).set_index("stratum")
    patterns = set()
    for (region, stage, site), own in cases.groupby(["region", "stage", "site"], observed=True):
        group = np.digitize(own.age, LIMITS) - 1
        spans = oracle.merged_groups(lambda span, group=group: np.isin(group, span).sum(), lambda _: False, 10)
        weights = np.array([0.07, 0.12, 0.23, 0.29, 0.29])
        parts = [weights[span].sum() * oracle.kaplan_meier(own[np.isin(group, span)], oracle.YEAR)[0] for span in spans]
        assert rows.estimate[f"region={region}, stage={stage}, site={site}"] == approx(sum(parts))
        patterns.add(str(spans))
    assert len(patterns) > 2


def test_the_manuals_globocan_example_weights_each_site_by_its_counts(warehouse, cases):
    breast = cases[cases.site == "C50"]
    group = np.digitize(breast.age, [45, 55, 65])
    weights = (np.array([2500, 2700, 2100, 2700]) / np.bincount(group))[group]
    found = warehouse.estimates("by_site", "kaplan_meier", "site_group=breast", "brenner").estimate[3]
    assert found == approx(oracle.kaplan_meier(breast, 3 * oracle.YEAR, weights)[0])
