"""Comparisons through dbt. Values marked R are from R 4.2.2, survival 3.5-3 and relsurv 2.2-9 on the same cohort."""

import numpy as np
import pytest

from cancer_survival.config.settings import read_settings
from cancer_survival.errors import Refusal
from support.patients import CANCER, LOST, patients
from support.staged_cohort import CLOSING_DATE, build_staged, staged_cohort

SMALL = [
    # Four years are 1461 days exactly.
    *patients("horizon", (1461, CANCER), (1462, CANCER), stage="a"),
    *patients("horizon", (2000, LOST), (1461, LOST), stage="b"),
    *patients("alone", (10, CANCER), stage="a"),
    *patients("no_deaths", (10, LOST), stage="a"),
    *patients("no_deaths", (0, LOST), stage="b"),
    *patients("apart", (10, LOST), stage="a"),
    *patients("apart", (20, CANCER), stage="b"),
    *patients("all_missing", (20, CANCER)),
    *[record for k in range(201) for record in patients("many", (20, CANCER), stage=str(k))],
]
MAIN = {"where": "study is null"}
ADJUSTED = {**MAIN, "standard": "icss1", "loss_adjusted_by": ["stage"], "interval_months": 12}
ANALYSES = [
    {"name": "main", **MAIN, "standard": "internal"},
    {"name": "late", **MAIN, "approach": "period", "period": ["2006-01-01", CLOSING_DATE]},
    {"name": "yearly", **ADJUSTED},
    {"name": "by_sex", **ADJUSTED, "by": ["sex"]},
    {"name": "small", "where": "study is not null", "by": ["study"], "years": 4},
    {"name": "empty", "where": "false"},
]
COMPARISONS = [
    {"name": "crude", "analysis": "main", "compare": "stage"},
    {"name": "adjusted", "analysis": "main", "compare": "stage", "adjust_for": "sex"},
    {"name": "scored", "analysis": "main", "compare": "stage", "scores": {1: 0, 2: 1, 10: 5}, "reference": 10},
    {"name": "misspelt", "analysis": "main", "compare": "stage", "scores": {1: 0, 2: 1}, "reference": "X"},
    {"name": "it's graded", "analysis": "main", "compare": "grade"},
    {"name": "late", "analysis": "late", "compare": "stage"},
    {"name": "sexes", "analysis": "yearly", "compare": "sex", "at_years": [1, 5]},
    {"name": "within", "analysis": "by_sex", "compare": "stage", "adjust_for": "sex"},
    {"name": "small", "analysis": "small", "compare": "stage"},
    {"name": "empty", "analysis": "empty", "compare": "stage"},
]


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    return build_staged(tmp_path_factory.mktemp("comparisons"), SMALL, analyses=ANALYSES, comparisons=COMPARISONS)


def results(warehouse, comparison, stratum="all"):
    return warehouse.rows("survival_tests", comparison=comparison, stratum=stratum).set_index("test")


def groups(warehouse, comparison, cause="all", stratum="all"):
    keys = {"comparison": comparison, "cause": cause, "stratum": stratum}
    return warehouse.rows("survival_comparison_groups", **keys).set_index("level")


@pytest.mark.parametrize(
    ("comparison", "prefix", "survdiff"),
    [
        ("crude", "", [47.51964652, 46.78677928, 47.27068535]),
        ("scored", "", [47.51964652, 46.78677928, 44.06577251]),
        ("adjusted", "", [36.16708469, 34.13149631, 35.94493818]),
        ("crude", "cause_specific_", [58.98962211, 58.09491708, 58.10633947]),
        ("adjusted", "cause_specific_", [46.16380852, 43.64022064, 45.41671812]),
    ],
)
def test_rank_tests_are_those_of_survdiff(warehouse, comparison, prefix, survdiff):
    found = results(warehouse, comparison).loc[[prefix + each for each in ("logrank", "logrank_approximate", "trend")]]
    assert found.statistic.tolist() == pytest.approx(survdiff, rel=1e-8)
    assert found.degrees_of_freedom.tolist() == [2, 2, 1]
    assert found.p_value.iloc[0] == pytest.approx(np.exp(-survdiff[0] / 2), rel=1e-6)
    assert set(found.status) == {"ok"}


def test_under_late_entry_the_logrank_is_coxs_exact_score_test(warehouse):
    assert results(warehouse, "late").statistic["logrank"] == pytest.approx(20.39880984, rel=1e-8)  # R


@pytest.mark.parametrize(("comparison", "rs_diff"), [("crude", 46.56065019), ("adjusted", 35.67092283)])
def test_graffeos_test_on_months_is_near_relsurvs_on_days(warehouse, comparison, rs_diff):
    found = results(warehouse, comparison)
    assert found.statistic["graffeo"] == pytest.approx(rs_diff, rel=0.01)
    assert found.degrees_of_freedom[["graffeo", "hakulinen_tenkanen"]].tolist() == [2, 2]
    # With proportional excess hazards, the two tests ask the same question.
    assert found.statistic["hakulinen_tenkanen"] == pytest.approx(rs_diff, rel=0.15)


def test_groups_have_survdiffs_observed_and_expected_deaths(warehouse):
    found = groups(warehouse, "adjusted", "cancer").loc[["1", "2", "10"]]
    assert found.observed.tolist() == [93, 135, 184]
    assert found.expected.tolist() == pytest.approx([143.3735545, 141.6675876, 126.9588579])
    assert found.approximate_ratio["10"] == pytest.approx(184 / 126.9588579 / (93 / 143.3735545))
    assert found.cases.to_dict() == staged_cohort().stage.value_counts().to_dict()
    assert found.lower["10"] < 0.22 / 0.1 < found.upper["10"]  # the simulated ratio


def test_another_reference_inverts_the_ratio(warehouse):
    assert groups(warehouse, "scored").upper["1"] == pytest.approx(1 / groups(warehouse, "crude").lower["10"])


def test_pairs_are_tested_as_survdiff_does_on_two_groups(warehouse):
    found = warehouse.rows("survival_pairwise_tests", comparison="crude", cause="all", test="logrank")
    found = found.set_index(["level", "other_level"]).loc[[("1", "10"), ("1", "2"), ("2", "10")]]
    assert found.statistic.tolist() == pytest.approx([47.40720898, 12.32500332, 11.75031358])
    assert found.adjusted_p_value.tolist() == pytest.approx(found.p_value.iloc[[0, 1, 1]] * [3, 2, 2])


def test_cases_with_a_missing_value_are_left_out_and_counted(warehouse):
    found = results(warehouse, "it's graded")
    assert found.statistic["logrank"] == pytest.approx(1.016401239)  # R
    assert set(zip(found.cases, found.cases_missing, found.degrees_of_freedom, strict=True)) == {(810, 90, 1)}


def test_a_death_at_the_horizon_counts_and_a_later_one_does_not(warehouse):
    # One death among four at risk, two of them in its group: (1/2)^2 / (1/4).
    found = results(warehouse, "small", "study=horizon").loc["logrank"]
    assert found.statistic == pytest.approx(1)
    assert "few deaths" in found.status
    assert "no ratio" in groups(warehouse, "small", stratum="study=horizon").status["b"]


@pytest.mark.parametrize(
    ("comparison", "stratum", "reason"),
    [
        ("small", "study=alone", "fewer than two groups"),
        ("small", "study=all_missing", "fewer than two groups"),
        ("empty", "all", "fewer than two groups"),
        ("small", "study=no_deaths", "no deaths"),
        ("small", "study=apart", "while two groups were at risk"),
        ("small", "study=many", "over 200 groups"),
    ],
)
def test_a_test_that_cannot_be_made_says_why(warehouse, comparison, stratum, reason):
    found = results(warehouse, comparison, stratum)
    assert len(found) == 10
    assert found.status.str.contains(reason).all()
    assert found[["statistic", "p_value"]].isna().all(axis=None)


def test_a_level_without_a_score_and_an_absent_reference_give_no_numbers(warehouse):
    trend, listed = results(warehouse, "misspelt").loc["trend"], groups(warehouse, "misspelt")
    assert np.isnan(trend.statistic) and "no score" in trend.status
    assert listed.ratio.isna().all() and listed.status.str.contains("reference level has no cases").all()


def test_differences_are_those_between_strata_for_every_method_and_standardisation(warehouse):
    keys = ["method", "standardisation", "years"]
    women, men = (
        warehouse.rows("survival_estimates", analysis="by_sex", stratum=f"sex={sex}").query("years in (1, 5)")
        for sex in ("female", "male")
    )
    women, men = women.set_index(keys), men.set_index(keys)
    found = warehouse.rows("survival_differences", comparison="sexes").set_index(keys)
    assert len(found) == 11 * 3 * 2
    z = (men.estimate - women.estimate) / np.hypot(men.standard_error, women.standard_error)
    assert found.z.to_dict() == pytest.approx(z.to_dict(), nan_ok=True)
    assert found.z.notna().sum() >= 11 * 2 * 2
    assert warehouse.rows("survival_differences", comparison="adjusted").empty


def test_an_internal_standard_is_shared_by_the_groups(warehouse):
    found = warehouse.rows("survival_differences", comparison="crude", method="pohar_perme", level="10")
    by_standardisation = found.set_index("standardisation").estimate
    assert by_standardisation["brenner"] != pytest.approx(by_standardisation["none"])
    assert set(found.years) == {5}


def test_each_test_appears_once(warehouse):
    assert not warehouse.rows("survival_tests").duplicated(["comparison", "stratum", "test"]).any()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"analysis": "mian"}, 'there is no analysis "mian"'),
        ({"compare": "sex"}, 'each stratum has only one "sex"'),
        ({"adjust_for": "Stage"}, "both compare and adjust_for"),
        ({"at_years": 6}, "no interval of the analysis ends at 6"),
        ({"at_years": 1, "adjust_for": "grade"}, "cannot be adjusted"),
        ({"scores": {1: 2, 2: 2}}, "scores must differ"),
    ],
)
def test_settings_that_do_not_fit_are_refused(change, message):
    variables = {
        "survival_closing_date": CLOSING_DATE,
        "survival_inputs": {"incidence": {"file": "incidence.csv"}},
        "survival_analyses": [{"name": "main", "by": "sex"}],
        "survival_comparisons": [{"name": "c", "analysis": "main", "compare": "stage", **change}],
    }
    with pytest.raises(Refusal, match=rf"survival_comparisons\.c.*{message}"):
        read_settings(variables)
