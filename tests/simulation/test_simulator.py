"""The simulator does what it says, judged from its output tables alone."""

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from cancer_survival.simulation import Scenario, registry, simulate, true_net_survival, write_registry

EVERYTHING = {
    "patients": 1200,
    "sites": 30,
    "regions": 20,
    "life_table_by_region": True,
    "first_year": 2015,
    "emigration_rate": 0.01,
    "loss_rate": 0.05,
    "unknown_cause_share": 0.1,
    "second_primary_share": 0.2,
    "bad_record_share": 0.05,
    "non_patient_deaths": 0.5,
}


def years_followed(cases):
    return (cases.exit_date - cases.diagnosis_date).dt.days.to_numpy() / 365.25


def assert_poisson(observed, expected):
    assert abs(observed - expected) < 4 * np.sqrt(expected)


def test_background_deaths_follow_the_life_table():
    simulated = simulate(Scenario(patients=60_000, excess=False, life_table_by_region=True, first_year=2010))
    cases = simulated.cases
    # The rate at one uniformly random moment of each patient's follow-up estimates its mean without bias.
    years = years_followed(cases)
    moment = years * np.random.default_rng(0).random(len(cases))
    cells = cases[["region", "sex"]].assign(
        year=(2000 + (cases.diagnosis_date - pd.Timestamp("2000-01-01")).dt.days / 365.25 + moment).astype(int),
        age=((cases.diagnosis_date - cases.birth_date).dt.days / 365.25 + moment).astype(int).clip(upper=99),
    )
    expected = years * cells.merge(simulated.life_table, how="left").rate
    died = cases.patient_id.isin(simulated.deaths.patient_id)
    for group in (cases.age >= 0, cases.age >= 80, cases.age < 60, cases.sex == "male", cases.region == "R03"):
        assert_poisson(died[group].sum(), expected[group].sum())


def test_cancer_deaths_give_the_true_net_survival():
    cases = simulate(Scenario(patients=60_000, sites=3, last_year=2009, closing_date="2019-12-31")).cases
    for _, group in cases.groupby("site", observed=True):
        days = (group.exit_date - group.diagnosis_date).dt.days
        for years in (1, 5):
            # Within a narrow band of age, other deaths censor independently.
            estimate = sum(
                len(band) * cause_specific_survival(days[band.index], band.exit == "cancer_death", years)
                for _, band in group.groupby(group.age // 5)
            )
            truth = true_net_survival(group, years)
            assert estimate / len(group) == pytest.approx(truth, abs=4 * np.sqrt(truth * (1 - truth) / len(group)))


def cause_specific_survival(days, died, years):
    order = np.argsort(days.to_numpy())
    counted = (died & (days < 365.25 * years)).to_numpy()[order]
    return np.prod(1 - counted / np.arange(len(days), 0, -1))


def test_true_net_survival_by_hand():
    cases = pd.DataFrame({"hazard_ratio": [1, 2], "years_since_first_primary": [0, 1]})
    first, second = np.exp(-(0.12 + 0.08 + 0.10)), np.exp(-2 * (0.10 + 0.06))
    assert true_net_survival(cases, 2, weights=[3, 1]) == pytest.approx((3 * first + second) / 4)


@pytest.mark.parametrize("by_stage", [False, True])
def test_loss_has_the_stated_rate(by_stage):
    cases = simulate(Scenario(patients=20_000, stages=3, loss_rate=0.1, loss_depends_on_stage=by_stage)).cases
    for stage, group in cases.groupby("stage"):
        rate = 0.1 * 2.0 ** (stage - 2) if by_stage else 0.1
        assert_poisson((group.exit == "lost").sum(), rate * years_followed(group).sum())


def test_tables_agree_with_one_another():
    simulated = simulate(Scenario(**EVERYTHING))
    cases, deaths = simulated.cases, simulated.deaths
    first = cases[cases.tumour_id == 1].set_index("patient_id")
    assert len(first) == 1200 < len(cases)
    assert len(simulated.incidence) == len(cases) + 60
    assert (cases.diagnosis_date <= cases.exit_date).all()
    assert cases.exit_date.max() == pd.Timestamp("2019-12-31")
    assert set(cases.sex[cases.site == "C61"]) == {"male"}
    assert deaths.patient_id.is_unique
    assert deaths.patient_id.str.startswith("N").sum() == 600
    assert set(deaths.patient_id) & set(first.index) == set(first.index[first.exit.str.endswith("death")])
    assert set(simulated.contacts.patient_id) == set(first.index[first.exit.isin(["lost", "emigrated"])])


@pytest.mark.parametrize("file_format", ["csv", "parquet"])
def test_files_written_in_chunks_hold_the_same_registry(tmp_path, monkeypatch, file_format):
    monkeypatch.setattr(registry, "CHUNK_PATIENTS", 1000)
    scenario = Scenario(**EVERYTHING, replicates=2)
    inputs = write_registry(scenario, tmp_path, file_format)["survival_inputs"]
    simulated = simulate(scenario)
    for name, table in simulated.inputs().items():
        written = getattr(pd, f"read_{file_format}")(inputs[name]["file"])
        assert written.to_csv(index=False).splitlines() == table.to_csv(index=False).splitlines()
    first = simulated.cases[simulated.cases.tumour_id == 1]
    assert first.replicate.value_counts().to_dict() == {1: 1200, 2: 1200}
    truth = pd.read_csv(tmp_path / "true_net_survival.csv").set_index(["site", "sex", "stage", "years"]).net_survival
    assert truth["all", "all", "all", 5] == pytest.approx(true_net_survival(first, 5))
    assert truth["C18", "all", "2", 1] == pytest.approx(true_net_survival(first.query("site == 'C18' & stage == 2"), 1))


def test_follow_up_cannot_close_before_the_last_diagnosis():
    with pytest.raises(ValidationError, match="closing_date comes before"):
        Scenario(closing_date="2019-06-30")
