from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cancer_survival.publishing.safe_breaks import COUNTS, choose_safe, order_of_preference, safe_for_each_quantity
from cancer_survival.publishing.warnings import reword


def test_years_are_preferred_to_months():
    months = np.array([0, 1, 3, 6, 12, 24, 36, 40.0])
    assert months[order_of_preference(months, [2])].tolist() == [0, 40, 24, 12, 36, 6, 3, 1]


def test_worked_example():
    # 8, 7, 0, 6 and 4 deaths in five years. Year 4 would give away the 4 of year 5.
    deaths = np.array([[0, 8, 15, 15, 21, 25]])
    safe = choose_safe([deaths], np.ones((1, 6), bool), [0, 5, 1, 2, 3, 4], minimum=5)
    assert safe.tolist() == [[True, True, True, True, False, True]]


@pytest.mark.parametrize("minimum", [0, 1])
def test_without_a_minimum_every_break_is_safe(minimum):
    assert choose_safe([np.array([[0, 1, 2]])], np.ones((1, 3), bool), [0, 2, 1], minimum).all()


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.tuples(*[st.integers(0, 6)] * 6), min_size=1, max_size=14), st.integers(0, 9))
def test_no_subtraction_gives_a_small_count(intervals, survivors):
    entered, cancer, unknown, other, lost, withdrawn = np.cumsum([(0,) * 6, *intervals], axis=0).T
    deaths = cancer + unknown + other
    cases = deaths[-1] + lost[-1] + withdrawn[-1] + survivors
    counts = dict(zip(COUNTS, np.array([entered, deaths, cancer, unknown, lost, withdrawn])[:, None], strict=True))
    order = order_of_preference(6.0 * np.arange(len(deaths)), [1, 5])
    safe = safe_for_each_quantity(np.array([[cases]]), counts, order, minimum=5)

    knowable = {
        "deaths": [deaths],
        "causes": [deaths, cancer, unknown + other],
        "unknown_causes": [cancer, unknown, other],
        "censoring": [deaths, lost + withdrawn, entered],
        "losses": [deaths, lost, withdrawn],
    }
    for quantity, series in knowable.items():
        shown = np.flatnonzero(safe[quantity][0])
        assert shown[0] == 0
        assert not any(0 < each[j] - each[i] < 5 for each in series for i, j in combinations(shown, 2))
    assert all(cases - died >= 5 for died in deaths[safe["deaths"][0]] if died)


@pytest.mark.parametrize(
    ("message", "published"),
    [
        (
            "12 of 5,000 records (0.2%): 10 date_order, 2 unknown_sex.",
            "[hidden] of [hidden] records ([hidden]%): [hidden] date_order, [hidden] unknown_sex.",
        ),
        ("1,204 deaths end on 2019-01-03 (1.5%), in cp1252 and/or C18.2.",) * 2,
        ("deaths: /srv/Cancer Registry/in/deaths.csv is not UTF-8", "deaths: deaths.csv is not UTF-8"),
        (r"deaths: C:\Users\Ann\deaths.csv is not UTF-8", "deaths: deaths.csv is not UTF-8"),
    ],
)
def test_warnings_lose_small_counts_and_folders(message, published):
    assert reword(message, 5) == published
