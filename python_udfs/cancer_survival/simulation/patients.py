"""What really happens to the simulated patients. Days count from 1970-01-01, and categories are numbered from 0."""

from datetime import date
from enum import IntEnum

import numpy as np
import pandas as pd

from cancer_survival.simulation import sites, truth
from cancer_survival.simulation.population import years_to_background_death
from cancer_survival.simulation.scenario import Scenario
from cancer_survival.statistics.arrays import DAYS_A_YEAR, Floats, Ints, divide

YOUNGEST, AGE_SPAN = 15, 80
MEAN_YEARS_TO_SECOND_PRIMARY = 3


class Exit(IntEnum):
    CANCER_DEATH = 0
    OTHER_DEATH = 1
    EMIGRATED = 2
    LOST = 3
    ALIVE = 4


def day_number(day: date) -> int:
    return (day - date(1970, 1, 1)).days


def draw_patients(random: np.random.Generator, scenario: Scenario, numbers: Ints) -> pd.DataFrame:
    """One row per patient, at their first tumour."""
    size = len(numbers)
    sex = random.integers(2, size=size)
    site = _draw_sites(random, scenario, sex)
    stage = random.integers(1, scenario.stages + 1, size)
    first_day, last_day = date(scenario.first_year, 1, 1), date(scenario.last_year, 12, 31)
    diagnosis_day = random.integers(day_number(first_day), day_number(last_day) + 1, size)
    mean = (sites.MEAN_AGES[site] - YOUNGEST) / AGE_SPAN
    age_days = np.ceil(DAYS_A_YEAR * (YOUNGEST + AGE_SPAN * random.beta(8 * mean, 8 * (1 - mean)))).astype(int)
    patients = pd.DataFrame(
        {
            "number": numbers,
            "tumour": 1,
            "sex": sex,
            "birth_day": diagnosis_day - age_days,
            "diagnosis_day": diagnosis_day,
            "site": site,
            "stage": stage,
            "region": random.integers(scenario.regions, size=size),
            "coin": random.integers(2, size=size),
            "is_verified": random.random(size) < 0.9,
            "hazard_ratio": truth.hazard_ratio(scenario, site, stage, (age_days / DAYS_A_YEAR).astype(int)),
            "years_since_first_primary": 0.0,
        }
    )
    patients["exit"], patients["exit_day"] = _draw_exits(random, scenario, patients)
    return patients


def draw_second_primaries(random: np.random.Generator, scenario: Scenario, patients: pd.DataFrame) -> pd.DataFrame:
    """Tumours that come at a random time, and are registered if the patient is still followed."""
    due = patients[random.random(len(patients)) < scenario.second_primary_share]
    delay_days = np.ceil(DAYS_A_YEAR * random.exponential(MEAN_YEARS_TO_SECOND_PRIMARY, len(due))).astype(int)
    tumours = due.assign(
        tumour=2,
        diagnosis_day=due["diagnosis_day"] + delay_days,
        site=_draw_sites(random, scenario, due["sex"].to_numpy()),
        stage=random.integers(1, scenario.stages + 1, len(due)),
        years_since_first_primary=delay_days / DAYS_A_YEAR,
    )
    last_day = day_number(date(scenario.last_year, 12, 31))
    return tumours[tumours["diagnosis_day"] <= tumours["exit_day"].clip(upper=last_day)]


def _draw_sites(random: np.random.Generator, scenario: Scenario, sex: Ints) -> Ints:
    site = np.zeros_like(sex)
    for code in (0, 1):
        frequencies = (sites.FREQUENCIES * sites.OCCURS_IN_SEX[:, code])[: scenario.sites]
        site[sex == code] = random.choice(scenario.sites, np.sum(sex == code), p=frequencies / frequencies.sum())
    return site


def _draw_exits(random: np.random.Generator, scenario: Scenario, patients: pd.DataFrame) -> tuple[Ints, Ints]:
    """The first of five independent times, and its date to the nearest day."""

    def wait(rate: Floats | float) -> Floats:
        return divide(random.standard_exponential(len(patients)), rate, np.inf)

    day, closing_day = patients["diagnosis_day"].to_numpy(), day_number(scenario.closing)
    loss_ratio = truth.stage_ratio(scenario, patients["stage"].to_numpy()) if scenario.loss_depends_on_stage else 1
    years = np.full((len(Exit), len(patients)), np.inf)
    years[Exit.CANCER_DEATH] = truth.years_to_reach(wait(patients["hazard_ratio"].to_numpy()))
    years[Exit.EMIGRATED] = wait(scenario.emigration_rate)
    years[Exit.LOST] = wait(scenario.loss_rate * loss_ratio)
    years[Exit.ALIVE] = (closing_day + 0.5 - day) / DAYS_A_YEAR
    years[Exit.OTHER_DEATH] = years_to_background_death(
        random,
        scenario,
        patients["region"].to_numpy(),
        patients["sex"].to_numpy(),
        year=2000 + (day - day_number(date(2000, 1, 1))) / DAYS_A_YEAR,
        age=(day - patients["birth_day"].to_numpy()) / DAYS_A_YEAR,
        limit=years.min(axis=0),
    )
    return years.argmin(axis=0), np.minimum(day + np.rint(DAYS_A_YEAR * years.min(axis=0)).astype(int), closing_day)
