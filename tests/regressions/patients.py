"""400 simulated patients, the models that one build fits to them, and their likelihoods, patient by patient."""

from pathlib import Path

import numpy as np
import pandas as pd

from support.pipeline import build, write_inputs

PEERS = Path(__file__).parent / "peers"
PATIENTS = pd.read_csv(PEERS / "patients.csv", parse_dates=["diagnosis_date"])

STANDARD = {"15-49": 0.1, "50-59": 0.2, "60-69": 0.3, "70+": 0.4}
BREAKS = {"breaks_months": [0, 6, 24, 48]}
SMOOTH = {
    **{"model": "spline_excess_hazard", "covariates": ["sex", "stage", "exact_age"], "reference": {"exact_age": 65}},
    **{"time_knots_months": [1, 6, 18, 40], "splines": {"exact_age": [50, 65, 80]}},
    **{"time_varying": ["sex", "exact_age"], "varying_knots_months": [1, 12, 40]},
    "predict": [{"sex": "male", "stage": 10, "exact_age": 72}],
}
REGRESSIONS = {
    "smooth constant": SMOOTH,
    "smooth spline": {**SMOOTH, "extrapolation": "spline"},
    "smooth none": {**SMOOTH, "extrapolation": "none", "analysis": "period"},
    "smooth by region": {"model": "spline_excess_hazard", "analysis": "regions", "covariates": ["doctor's grade"]},
    "smooth of a part": {"model": "spline_excess_hazard", "covariates": ["advanced_in"]},
    "breslow": {"model": "cox"},
    "interactions": {
        **{"model": "cox", "ties": "efron", "stratify_by": ["region"], "covariates": ["sex", "stage", "size"]},
        **{"continuous": ["size"], "reference": {"stage": 2, "size": 30}},
        "interactions": [["sex", "stage"], ["sex", "size"]],
    },
    "period": {"model": "cox", "analysis": "period", "ties": "efron", "covariates": ["stage"]},
    "period_strata": {"model": "cox", "analysis": "period", "stratify_by": ["region"]},
    "cancer": {"model": "cox", "cause_specific": True},
    "loss": {"model": "loss_to_follow_up"},
    "excess": {"model": "excess_hazard", **BREAKS},
    **{
        model: {"model": model, "analysis": "period", "covariates": ["sex"], **({} if model == "pocock" else BREAKS)}
        for model in ("excess_hazard", "relative_mortality", "hakulinen_tenkanen", "pocock")
    },
    "changing": {"model": "excess_hazard", "analysis": "period", "covariates": "sex", "time_varying": "sex", **BREAKS},
    "baseline only": {"model": "excess_hazard", "covariates": []},
    "it's by region": {"model": "cox", "analysis": "regions", "covariates": ["stage", "doctor's grade"]},
}


def population_rate(sex, age):
    return np.where(sex == "male", 0.03, 0.02) * np.exp(0.09 * (np.floor(age) - 70))


def build_models(folder):
    patients = PATIENTS.assign(patient_id=PATIENTS.index, site="C18")
    left = patients.diagnosis_date + pd.to_timedelta(patients.days, "D")
    # The grade repeats the stage in the east, is blank in the north, and is blank for some in the west.
    grades = {"east": patients.stage, "north": None, "west": np.array(["a", "b", None])[patients.age % 3]}
    patients["doctor's grade"] = np.select([patients.region == region for region in grades], grades.values(), None)
    patients["advanced_in"] = patients.region.where(patients.stage == 10)
    deaths = patients.assign(death_date=left, cause_of_death=patients.status).query("status in ['cancer', 'other']")
    contacts = patients.assign(contact_date=left, vital_status="lost").query("status == 'lost'")
    life_table = pd.MultiIndex.from_product([["male", "female"], range(100)], names=["sex", "age"]).to_frame()
    inputs = write_inputs(
        folder,
        incidence=patients.drop(columns=["status", "days"]),
        deaths=deaths[["patient_id", "death_date", "cause_of_death"]],
        contacts=contacts[["patient_id", "contact_date", "vital_status"]],
        life_table=life_table.assign(rate=population_rate(life_table.sex, life_table.age)),
    )
    span = {"years": 4, "interval_months": 12}
    variables = {
        "survival_closing_date": "2010-12-31",
        "survival_inputs": inputs,
        "survival_standards": {"own": STANDARD},
        "survival_analyses": [
            {"name": "overall", "standard": "own", "at_years": [2], **span},
            {"name": "period", "approach": "period", "period": ["2007-01-01", "2010-12-31"], **span},
            {"name": "regions", "by": ["region"], "methods": ["kaplan_meier"], **span},
        ],
        "survival_regressions": [
            {"name": name, "analysis": "overall", "covariates": ["sex", "stage"], **settings}
            for name, settings in REGRESSIONS.items()
        ],
    }
    build(folder, variables, select="+int_survival__regression_rows+ +survival_model_fits")


class Period:
    """The period analysis's cases, in years. Columns are the three intervals."""

    entry = np.maximum((pd.Timestamp("2006-12-31") - PATIENTS.diagnosis_date).dt.days, 0) / 365.25
    dead = PATIENTS.status.isin(["cancer", "other"])
    left = np.maximum(PATIENTS.days, 0.5 * dead) / 365.25
    cases = PATIENTS.assign(entry=entry, exit=np.minimum(left, 4), died=dead & (left <= 4))
    cases = cases[(cases.entry < cases.exit) | (cases.entry == 0)]
    entry, exit, died, sex, age = (cases.entry, cases.exit, cases.died, cases.sex, cases.age)
    entry, exit, died, sex, age = (column.to_numpy()[:, None] for column in (entry, exit, died, sex, age))
    male = sex == "male"
    starts, ends = np.array([0, 0.5, 2]), np.array([0.5, 2, 4])
    dies = died & (exit >= starts) & ((exit < ends) | (ends == 4))
    since, until = np.clip(entry, starts, ends), np.clip(exit, starts, ends)
    rate_at_exit = population_rate(sex, age + 0.5 + exit)

    @classmethod
    def population_hazard(cls, since, until):
        """Birthdays fall at 0.5, 1.5 and so on."""
        years_of_age = [np.clip(until, k - 0.5, k + 0.5) - np.clip(since, k - 0.5, k + 0.5) for k in range(5)]
        return sum(years * population_rate(cls.sex, cls.age + k) for k, years in enumerate(years_of_age))

    @classmethod
    def excess_hazard(cls, parameters):
        rate = np.exp(parameters[:3] + parameters[3:] * cls.male)
        return (cls.dies * np.log(rate + cls.rate_at_exit) - rate * (cls.until - cls.since)).sum()

    changing = excess_hazard

    @classmethod
    def relative_mortality(cls, parameters):
        ratio = np.exp(parameters[:3] + parameters[3] * cls.male)
        return (cls.dies * np.log(ratio) - ratio * cls.population_hazard(cls.since, cls.until)).sum()

    @classmethod
    def hakulinen_tenkanen(cls, parameters):
        total, expected = 0, np.exp(-cls.population_hazard(cls.starts, cls.ends))
        for male in (0, 1):
            present = (cls.male == male) & (cls.entry <= cls.starts) & (cls.exit >= cls.starts)
            deaths, censored = (present & cls.dies).sum(0), (present & ~cls.dies & (cls.exit < cls.ends)).sum(0)
            relative = np.exp(-np.exp(parameters[:3] + parameters[3] * male) * (cls.ends - cls.starts))
            survival = expected.mean(0, where=present) * relative
            total += deaths @ np.log(1 - survival) + (present.sum(0) - censored / 2 - deaths) @ np.log(survival)
        return total

    @classmethod
    def pocock(cls, parameters):
        decay, initial = parameters[0], np.exp(parameters[1] + parameters[2] * cls.male)
        at_entry, at_exit = initial * np.exp(-decay * cls.entry), initial * np.exp(-decay * cls.exit)
        return (cls.died * np.log(at_exit + cls.rate_at_exit) - (at_entry - at_exit) / decay).sum()
