"""The notes that betray a bias, each just short of its rule and just past it."""

from dataclasses import replace

import pytest

from cancer_survival.statistics.estimates import conditional_estimates
from cancer_survival.statistics.methods import methods
from cancer_survival.statistics.reliability import in_words
from support.sums import ALIVE, estimate, frame, stratum

MONTHS = (0, 12, 24, 36)


def with_sums(of, **columns):
    """Each column has a value for each age group and interval, in that order."""
    changed = {name: getattr(of.sums, name).copy() for name in columns}
    for name, values in columns.items():
        changed[name][of.sums.at_risk > 0] = values
    return replace(of, sums=replace(of.sums, **changed))


def sums_of(of):
    return {name: values[of.sums.at_risk > 0] for name, values in vars(of.sums).items()}


def note(of, method, years=1, standardisation="none"):
    return estimate(of, method, years, standardisation).reliability_note


def weighted(of, largest):
    """Everyone weighs 1, but for one survivor in each age group and interval."""
    rows = sums_of(of)
    sums = {f"weighted_{name}": rows[name] for name in ("deaths", "expected_deaths", "person_years")}
    return with_sums(of, **sums, largest_weight=largest, surviving_weight=rows["survivors"] - 1 + largest)


@pytest.mark.parametrize(
    ("survivors", "largest", "is_noted"), [(471, 29, False), (471, 31, True), (20, 9, False), (20, 11, True)]
)
def test_one_case_dominates_if_it_holds_six_per_cent_and_outweighs_ten_others(survivors, largest, is_noted):
    of = weighted(stratum({(100, "cancer"): 50, ALIVE: survivors}, months=MONTHS), [1, largest, 1])
    assert ["dominates" in note(of, "pohar_perme", years) for years in (1, 2, 3)] == [False, is_noted, is_noted]
    assert "dominates" not in note(of, "person_years", 2)


@pytest.mark.parametrize(("largest", "is_noted"), [([31, 1, 1], True), ([29, 1, 1], False)])
def test_a_case_that_dominates_at_the_start_of_conditional_survival_is_noted(largest, is_noted):
    of = weighted(stratum({(100, "cancer"): 50, ALIVE: 471}, months=MONTHS, conditional_on_months=[12]), largest)
    rows = frame(conditional_estimates(of, methods(of))).query("method == 'pohar_perme'")
    assert ["dominates" in in_words(flags) for flags in rows["flags"]] == [is_noted] * 2


@pytest.mark.parametrize(("weights", "is_noted"), [([9, 1], False), ([1, 1], True)])
def test_a_case_counts_in_a_standardised_estimate_by_the_weight_of_its_age_group(weights, is_noted):
    """It holds a fifth of its own group, and 2% of the stratum."""
    of = weighted(stratum({ALIVE: 900}, {ALIVE: 81}, months=(0, 12), standard_weights=weights), [1, 20])
    found = ["dominates" in note(of, "pohar_perme", 1, each) for each in ("none", "direct", "brenner")]
    assert found == [False, is_noted, is_noted]


@pytest.mark.parametrize("cases", [5, 6])
def test_dates_are_imprecise_past_one_case_in_twenty(cases):
    of = with_sums(stratum({(100, "cancer"): 20, ALIVE: 80}), year_only_cases=[cases, 0])
    assert ("imprecise dates" in note(of, "kaplan_meier", 2)) == (cases > 5)


@pytest.mark.parametrize(("unknown", "is_noted"), [(15, False), (25, True)])
def test_a_small_share_of_unknown_causes_is_noted_once_it_could_move_the_estimate_a_point(unknown, is_noted):
    # Survival is a half, so each such death among 1,000 cases could take off 0.05 points.
    of = stratum({(100, "cancer"): 490, (100, "unknown"): unknown, ALIVE: 510 - unknown})
    assert ("unknown cause" in note(of, "cause_specific_actuarial")) == is_noted


@pytest.mark.parametrize(("other", "is_noted"), [(0, True), (190, False), (400, True)])
def test_other_deaths_are_held_against_the_life_table(other, is_noted):
    # About 190 are expected.
    of = stratum({(182, "cancer"): 1000, (182, "other"): other, ALIVE: 9000 - other})
    assert ("do not match the life table" in note(of, "cause_specific_kaplan_meier")) == is_noted
    assert "do not match" not in note(of, "ederer2")


@pytest.mark.parametrize(("survivors", "is_noted"), [(300, False), (3000, True)])
def test_survivors_who_stop_dying_are_noted_once_chance_cannot_explain_it(survivors, is_noted):
    # After the first year nobody dies, where 12 or 120 deaths are expected.
    of = stratum({(100, "cancer"): survivors // 2, ALIVE: survivors}, months=MONTHS)
    assert ["fewer deaths" in note(of, "ederer2", years) for years in (1, 3)] == [False, is_noted]
    assert note(of, "kaplan_meier", 3) == "ok"


@pytest.mark.parametrize(("day", "is_noted"), [(100, True), (700, False)])
def test_a_long_later_interval_is_noted_where_the_rate_in_it_is_far_from_constant(day, is_noted):
    # A fifth die. Early deaths give exp(-0.25) = 0.779 at a constant rate, and deaths midway 0.801.
    of = stratum({(day, "cancer"): 200, ALIVE: 800}, months=(0, 3, 42))
    assert ("long intervals" in note(of, "person_years", 3.5)) == is_noted
    assert "long intervals" not in note(of, "ederer2", 3.5)


def test_a_long_interval_is_noted_where_censoring_in_it_is_far_from_even():
    # Kaplan-Meier gives 1 - 200 / 500, and the actuarial method 1 - 200 / 750.
    of = stratum({(10, "withdrawn"): 500, (300, "cancer"): 200, ALIVE: 300})
    assert "long intervals" in note(of, "actuarial")
    assert note(of, "kaplan_meier") == "ok"


def test_missing_deaths_that_only_the_weights_show_are_noted_for_pohar_perme_alone():
    # Each year 60 die, as expected. But they weigh 1, and those who should have died weigh 3 on average.
    exits = {(day, "other"): 60 for day in (180, 550, 900)}
    of = weighted(stratum({(10, "cancer"): 3000, **exits, ALIVE: 2900}, months=MONTHS), [1, 1, 1])
    of = with_sums(of, weighted_expected_deaths=sums_of(of)["expected_deaths"] * 3)
    assert ["fewer deaths" in note(of, method, 3) for method in ("pohar_perme", "person_years")] == [True, False]
