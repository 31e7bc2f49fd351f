"""Whatever the vars hold, the outcome is a sound plan or a refusal that names a setting."""

import json
from copy import deepcopy
from datetime import date, datetime

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from cancer_survival.errors import Refusal
from cancer_survival.udfs.configuration import survival_settings

PERIOD = ["2008-01-01", "2012-12-31"]
SOUND = {
    "survival_closing_date": "2012-12-31",
    "survival_max_error_share": 0.1,
    "survival_age_breaks": [0, 50],
    "survival_inputs": {
        "incidence": {"file": "a.csv", "encoding": "cp1250", "layout": "naaccr", "date_format": "%d/%m/%Y"},
        "deaths": {"table": "raw.deaths", "columns": {"death_date": "Died"}, "codes": {"cause_of_death": {1: "other"}}},
        "life_table": {"model": "rates", "keys": ["region"], "only": {"country": "CH"}, "scale": 1000},
    },
    "survival_standards": {"own": {"0-64": 3, "65+": 1}, "by_site": {"breast": {"15+": 1}}},
    "survival_analyses": [
        {"name": "a", "where": "age > 1", "by": ["sex"], "ages": [15, 99], "years": 2, "standard": "own"},
        {"name": "b", "approach": ["cohort", "hybrid"], "periods": [[*PERIOD]], "diagnosed": [*PERIOD], "years": 1},
        {"name": "c", "approach": "semi_complete", "minimum_follow_up_years": 2, "breaks_months": [0, 6, 12]},
        {"name": "d", "interval_months": 6, "conditional_on_years": [1], "confidence_level": 0.9},
    ],
    "survival_comparisons": [{"name": "a", "analysis": "d", "compare": "x", "scores": {1: 0, 2: 1}, "at_years": [1]}],
    "survival_regressions": [
        {"name": "a", "analysis": "a", "model": "excess_hazard", "breaks_months": [0, 6], "covariates": ["x", "y"]}
        | {"continuous": ["x"], "reference": {"x": 60}, "interactions": [["x", "y"]]}
    ],
    "survival_reliability": {"minimum_cases": 20},
    "survival_publishing": {"headline_years": [1], "guard": {"maximum_fall": 0.1}},
}


def places(value, path=()):
    """The path to everything inside a nested value."""
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield (*path, key)
        if isinstance(inner, dict | list):
            yield from places(inner, (*path, key))


def changed(path, value):
    variables = parent = deepcopy(SOUND)
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = value
    return variables


PLACES = list(places(SOUND))
AWKWARD = [None, True, 0, -1, 1e-12, 0.5, 1e308, 10**400, np.nan, np.inf, "", " ", "\0", "1", [], {}, [[]], [{}]]
AWKWARD += [{None: None}, {1: {}}, b"\xff", {1}, date.min, date.max, datetime(2010, 1, 1, 12), "2010-02-30"]
words = st.sampled_from(sorted({key for path in PLACES for key in path if isinstance(key, str)})) | st.text(max_size=4)
scalars = st.sampled_from(AWKWARD) | st.integers() | st.floats() | st.floats(0, 20) | st.dates() | words
nested = st.recursive(
    scalars, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(words | st.integers(), inner), max_leaves=5
)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)


def check(variables):
    try:
        found = survival_settings(variables)
    except Refusal as refusal:
        assert "survival_" in str(refusal)
        return
    json.dumps(found, default=str, allow_nan=False)
    assert {each["analysis"] for each in found["cohorts"]} == {each["name"] for each in found["analyses"]}
    for cohort in found["cohorts"]:
        breaks, boundaries = np.array(cohort["breaks_months"]), found["passes"][cohort["pass_id"] - 1]["boundary_days"]
        assert breaks[0] == 0 < breaks[-1]
        assert min(np.diff(breaks)) > 0
        assert set(365.25 / 12 * breaks) <= set(boundaries)
        assert 0 < min(np.diff(boundaries)) <= max(np.diff(boundaries)) < 92
        assert all(cohort["grouping_columns"])


def test_the_settings_to_be_spoiled_are_sound():
    assert len(survival_settings(SOUND)["cohorts"]) == 6


@pytest.mark.parametrize("variable", SOUND)
def test_each_awkward_value_in_each_place(variable):
    for path in (path for path in PLACES if path[0] == variable):
        for value in AWKWARD:
            check(changed(path, value))


@seeded
@given(st.sampled_from(PLACES), nested)
def test_any_nested_value_in_any_place(path, value):
    check(changed(path, value))


@seeded
@given(years=st.floats(0, 30), width=st.floats(0.5, 400))
@example(years=0.7, width=1.2)
def test_equal_intervals_reach_the_horizon(years, width):
    variables = changed(("survival_analyses", 2), {"name": "c", "years": years, "interval_months": width})
    check(variables)
    if years >= 0.01:
        (breaks,) = (
            each["breaks_months"] for each in survival_settings(variables)["cohorts"] if each["analysis"] == "c"
        )
        assert breaks[-1] == pytest.approx(12 * years)
        assert np.diff(breaks)[:-1] == pytest.approx(width)
        assert breaks[-1] - breaks[-2] < width + 1e-8
