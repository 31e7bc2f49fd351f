"""The textbooks' tables, through the whole pipeline and with no life table."""

import numpy as np
import pytest

from support.textbooks import PRINTED, build_textbooks


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    return build_textbooks(tmp_path_factory.mktemp("published"))


@pytest.mark.parametrize("printed", PRINTED, ids=lambda each: f"{each.source}: {each.quantity}")
def test_published_figures(warehouse, printed):
    assert printed.computed(warehouse) == pytest.approx(printed.values, abs=printed.tolerance)


def test_esteve_kaplan_meier_median(warehouse):
    median = warehouse.rows("survival_quantiles", analysis="melanoma", method="kaplan_meier", quantile=0.5).iloc[0]
    assert [365.25 * median.years, 365.25 * median.lower] == pytest.approx([2481, 975])
    assert np.isnan(median.upper)


def test_a_quartile_beyond_follow_up_is_null_with_a_reason(warehouse):
    quartile = warehouse.rows("survival_quantiles", analysis="colon", method="actuarial", quantile=0.75).iloc[0]
    assert np.isnan(quartile.years)
    assert quartile.reliability_note == "not reached within follow-up"


def test_a_curve_is_null_in_the_year_that_its_last_patient_is_censored(warehouse):
    assert np.isnan(warehouse.estimates("breast", "actuarial").estimate[7])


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
