"""Identities that hold for any registry, on a seeded simulated one."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from cancer_survival.simulation import Scenario, simulate, true_net_survival
from support import oracle
from support.pipeline import build, write_inputs

SCENARIO = Scenario(patients=20_000, seed=3, sites=3, emigration_rate=0.01, second_primary_share=0.1)
EVERY_TUMOUR = {"multiple_primaries": "all"}
ANALYSES = [
    {"name": "overall"},
    {"name": "by_site", "by": ["site"], "years": 3, "interval_months": 12},
    {"name": "first_ever", "by": ["site"], "multiple_primaries": "first_ever", "years": 1},
    {
        "name": "breast",
        "where": "site = 'C50' -- a comment",
        "ages": [50, 69],
        "diagnosed": ["2008-01-01", "2012-06-30"],
    },
    {"name": "tumours", "years": 3, **EVERY_TUMOUR},
    {"name": "parts", "by": ["stage", "sex"], "breaks_months": [0, 1.5, 12, 36], **EVERY_TUMOUR},
    {"name": "whole", "breaks_months": [0, 1.5, 12, 36], **EVERY_TUMOUR},
]
SUMS = ["at_risk", "deaths", "lost", "withdrawn", "person_years", "expected_deaths"]


@pytest.fixture(scope="module")
def registry():
    return simulate(SCENARIO)


def run(folder, inputs, analyses):
    variables = {"survival_closing_date": SCENARIO.closing, "survival_analyses": analyses}
    return build(folder, {**variables, "survival_inputs": write_inputs(folder, **inputs)})


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory, registry):
    return run(tmp_path_factory.mktemp("properties"), registry.inputs(), ANALYSES)


def test_neither_row_order_nor_the_other_analyses_matter(tmp_path, registry, warehouse):
    shuffled = {name: table.sample(frac=1, random_state=7) for name, table in registry.inputs().items()}
    again = run(tmp_path, shuffled, [ANALYSES[3], ANALYSES[0]])
    for table in ("survival_estimates", "survival_curves", "survival_quantiles", "survival_crude_probabilities"):
        for analysis in ("overall", "breast"):
            first, second = (each.rows(table, analysis=analysis) for each in (warehouse, again))
            # Sharing a pass with other breaks changes the trapezia of weighted time, and nothing else.
            is_other_by_life_table = (first.method == "life_table") & (first.get("cause") == "other")
            exact = (first.method != "pohar_perme") & ~is_other_by_life_table
            pd.testing.assert_frame_equal(first[exact], second[exact], rtol=0, atol=1e-12)
            pd.testing.assert_frame_equal(first, second, rtol=0, atol=1e-6)


def test_without_background_mortality_relative_survival_is_observed_survival(tmp_path, registry):
    inputs = {**registry.inputs(), "life_table": registry.life_table.assign(rate=0)}
    warehouse = run(tmp_path, inputs, [{"name": "a"}])
    columns = ["estimate", "standard_error", "lower", "upper"]
    actuarial = warehouse.estimates("a", "actuarial")[columns]
    for method in ("ederer1", "ederer2", "hakulinen"):
        pd.testing.assert_frame_equal(warehouse.estimates("a", method)[columns], actuarial, rtol=0, atol=1e-12)
    table = warehouse.rows("survival_life_table")
    from_rates = np.exp(-(table.deaths / table.person_years / 12).cumsum())
    for method in ("person_years", "pohar_perme"):
        assert list(warehouse.estimates("a", method).estimate) == approx(list(from_rates), abs=1e-12)
    assert list(from_rates) == approx(list(actuarial.estimate), abs=3e-4)


def test_strata_add_up(warehouse):
    parts = warehouse.rows("survival_life_table", analysis="parts").groupby("end_years")[SUMS].sum()
    whole = warehouse.rows("survival_life_table", analysis="whole").set_index("end_years")[SUMS]
    pd.testing.assert_frame_equal(parts, whole, rtol=1e-11)


def test_intervals_add_up(warehouse):
    monthly, wide = (
        warehouse.rows("survival_life_table", analysis=name)[SUMS[1:]].sum() for name in ("tumours", "whole")
    )
    assert list(monthly) == approx(list(wide), rel=1e-11)


def test_which_tumours_count(warehouse, registry):
    cases = registry.cases
    counted = warehouse.rows("survival_strata").groupby("analysis").cases.sum()
    assert counted["tumours"] == len(cases) > SCENARIO.patients
    assert counted["overall"] == counted["first_ever"] == SCENARIO.patients
    assert counted["by_site"] == len(cases.drop_duplicates(["patient_id", "site"])) > SCENARIO.patients
    breast = cases[
        (cases.site == "C50") & cases.age.between(50, 69) & cases.diagnosis_date.between("2008-01-01", "2012-06-30")
    ]
    assert counted["breast"] == breast.patient_id.nunique()


def test_a_patient_counts_with_the_earliest_tumour(warehouse, registry):
    first = oracle.follow_up(registry.cases.query("tumour_id == 1"))
    survival, variance = oracle.kaplan_meier(first, 5 * oracle.YEAR)
    year = warehouse.estimates("overall", "kaplan_meier").loc[5]
    assert [year.estimate, year.standard_error] == approx([survival, survival * np.sqrt(variance)], abs=1e-12)


def test_pohar_perme_recovers_the_true_net_survival(warehouse, registry):
    year = warehouse.estimates("overall", "pohar_perme").loc[5]
    assert year.lower < true_net_survival(registry.cases.query("tumour_id == 1"), 5) < year.upper
    assert year.standard_error < 0.005
