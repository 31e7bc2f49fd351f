"""The textbooks' tables, through the whole pipeline and with no life table."""

import numpy as np
import pytest

from support.patients import CANCER, LOST, OTHER, from_life_table, incidence, patients, study
from support.pipeline import build, write_inputs

COLON = from_life_table(  # Estève 1994, Table 4.1
    "colon", 6, 58, (CANCER, [145, 40, 32, 16, 15, 4, 13, 4, 0, 1]), (LOST, [1, 1, 0, 2, 15, 15, 15, 10, 11, 13])
)
MELANOMA = patients(  # Estève 1994, Table 4.2
    "melanoma",
    *[(day, CANCER) for day in (373, 643, 672, 975, 1173, 1645, 2481)],
    *[(day, LOST) for day in (1542, 1891, 1920, 2055, 2148, 2167)],
)
IARC = from_life_table(  # Swaminathan and Brenner 2011, Table 2
    "iarc", 12, 1520, (CANCER, [365, 301, 278, 191, 106]), (LOST, [166, 275, 37, 30, 20])
)
BREAST = from_life_table(  # dos Santos Silva 1999, Tables 12.2 and 12.3
    "breast", 12, 0, (CANCER, [7, 3, 3, 3, 1, 0, 0]), (OTHER, [0, 0, 1, 1, 1, 1, 0]), (LOST, [0, 6, 3, 4, 3, 2, 1])
)


def printed(values, decimals=3):
    return pytest.approx(values, abs=0.5001 * 10**-decimals)


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("published")
    colon = {"of": "colon", "years": 5, "interval_months": 6}
    analyses = [
        study("colon", **colon, confidence="plain"),
        study("colon_peto", **colon, confidence="plain", variance="peto"),
        study("colon_rothman", **colon, confidence="rothman"),
        study("melanoma", years=8, interval_months=12, confidence="plain"),
        study("iarc", years=5, interval_months=12),
        study("breast", years=7, interval_months=12),
    ]
    variables = {
        "survival_closing_date": "2010-12-31",
        "survival_follow_up": "active",
        "survival_inputs": write_inputs(folder, incidence=incidence(COLON, MELANOMA, IARC, BREAST)),
        "survival_analyses": analyses,
    }
    return build(folder, variables)


def test_esteve_table_4_1(warehouse):
    table = warehouse.rows("survival_life_table", analysis="colon")
    assert list(table.at_risk) == [411, 265, 224, 192, 174, 144, 125, 97, 83, 72]
    assert list(table.effective_at_risk) == [410.5, 264.5, 224, 191, 166.5, 136.5, 117.5, 92, 77.5, 65.5]
    assert list(table.conditional_death[:7]) == printed([0.353, 0.151, 0.143, 0.084, 0.090, 0.029, 0.111])
    survival = [0.647, 0.549, 0.471, 0.431, 0.392, 0.381, 0.339, 0.324, 0.324, 0.319]
    assert list(warehouse.estimates("colon", "actuarial").estimate) == printed(survival)


def test_esteve_table_4_2(warehouse):
    steps = warehouse.rows("survival_curves", analysis="melanoma", method="kaplan_meier").query("deaths > 0")
    assert list(steps.day) == [373, 643, 672, 975, 1173, 1645, 2481]
    assert list(steps.at_risk) == [13, 12, 11, 10, 9, 7, 1]
    assert list(steps.estimate) == printed([0.923, 0.846, 0.769, 0.692, 0.615, 0.527, 0])


def test_esteve_table_4_3(warehouse):
    greenwood = [0.0236, 0.0246, 0.0247, 0.0245, 0.0242, 0.0242, 0.0242, 0.0242, 0.0242, 0.0244]
    # The fourth is 0.0246 in print, from survival rounded to 0.431; unrounded it is 0.02465.
    peto = [0.0236, 0.0246, 0.0247, 0.0247, 0.0255, 0.0268, 0.0280, 0.0292, 0.0314, 0.0346]
    assert list(warehouse.estimates("colon", "actuarial").standard_error) == printed(greenwood, 4)
    assert list(warehouse.estimates("colon_peto", "actuarial").standard_error) == printed(peto, 4)


@pytest.mark.parametrize(
    ("analysis", "lower", "upper"),
    [
        ("colon_rothman", [0.501, 0.423, 0.384, 0.346, 0.273], [0.596, 0.519, 0.480, 0.441, 0.368]),
        ("colon", [0.501, 0.422, 0.383, 0.345, 0.271], [0.597, 0.519, 0.479, 0.440, 0.367]),
        ("colon_peto", [0.501, 0.422, 0.383, 0.342, 0.251], [0.597, 0.519, 0.479, 0.442, 0.387]),
    ],
)
def test_esteve_table_4_4(warehouse, analysis, lower, upper):
    estimates = warehouse.estimates(analysis, "actuarial").loc[[1, 1.5, 2, 2.5, 5]]
    assert list(estimates.lower) == printed(lower)
    assert list(estimates.upper) == printed(upper)


def test_esteve_actuarial_median(warehouse):
    """Formulas 4.14 and 4.16, from unrounded inputs."""
    median = warehouse.rows("survival_quantiles", analysis="colon_rothman", method="actuarial", quantile=0.5).iloc[0]
    assert [12 * median.years, 12 * median.lower, 12 * median.upper] == printed([15.75, 12.04, 20.88], 2)


def test_esteve_kaplan_meier_median(warehouse):
    median = warehouse.rows("survival_quantiles", analysis="melanoma", method="kaplan_meier", quantile=0.5).iloc[0]
    assert [365.25 * median.years, 365.25 * median.lower] == pytest.approx([2481, 975])
    assert np.isnan(median.upper)


def test_a_quartile_beyond_follow_up_is_null_with_a_reason(warehouse):
    quartile = warehouse.rows("survival_quantiles", analysis="colon", method="actuarial", quantile=0.75).iloc[0]
    assert np.isnan(quartile.years)
    assert quartile.reliability_note == "not reached within follow-up"


def test_swaminathan_and_brenner_table_2(warehouse):
    table = warehouse.rows("survival_life_table", analysis="iarc")
    assert list(table.effective_at_risk) == [3206, 2620.5, 2163.5, 1852, 1636]
    # The third is 0.683 in print, but the table's own factors give 0.886 x 0.885 x 0.872 = 0.6837.
    assert list(warehouse.estimates("iarc", "actuarial").estimate) == printed([0.886, 0.784, 0.684, 0.613, 0.573])


def test_dos_santos_silva_table_12_2(warehouse):
    table = warehouse.rows("survival_life_table", analysis="breast")
    assert list(table.effective_at_risk) == [40, 30, 22.5, 15, 7.5, 3, 0.5]
    assert list(table.conditional_survival) == printed([0.825, 0.900, 0.822, 0.733, 0.733, 0.667, 1])
    survival = warehouse.estimates("breast", "actuarial").estimate
    assert list(survival.loc[:6]) == printed(
        [0.825, 0.743, 0.610, 0.448, 0.328, 0.219]
    )  # 0.447 in print, from rounded factors
    assert np.isnan(survival[7])  # the last patient is censored in the seventh year


def test_dos_santos_silva_table_12_3(warehouse):
    survival = warehouse.estimates("breast", "cause_specific_actuarial").estimate
    assert list(survival.loc[:6]) == printed([0.825, 0.743, 0.641, 0.509, 0.436, 0.436])


def test_without_a_life_table_the_relative_methods_are_omitted_with_the_reason(warehouse):
    given = set(warehouse.rows("survival_estimates").method)
    assert given == {"actuarial", "kaplan_meier", "cause_specific_actuarial", "cause_specific_kaplan_meier"}
    omitted = warehouse.rows("survival_omissions", analysis="colon").query("reason.str.contains('no life table')")
    assert set(omitted.method) == {"ederer1", "ederer2", "hakulinen", "person_years", "pohar_perme"}
    assert warehouse.rows("survival_life_table").expected_deaths.isna().all()
    assert warehouse.rows("survival_observed_expected").empty


def test_results_are_described_tables(warehouse):
    assert warehouse.query("from duckdb_views() where view_name like 'survival%'").empty
    columns = warehouse.query(
        "from duckdb_columns() where table_name in (select table_name from duckdb_tables() where comment is not null)"
    )
    assert {"survival_strata", "survival_estimates", "survival_curves", "survival_exclusions"} <= set(
        columns.table_name
    )
    assert columns.comment.notna().all()
