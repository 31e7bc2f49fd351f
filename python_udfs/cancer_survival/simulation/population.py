"""The simulated population's life table, and deaths that follow it exactly."""

import numpy as np
import pandas as pd

from cancer_survival.simulation.scenario import Scenario
from cancer_survival.statistics.arrays import Floats, Ints, divide

SEXES = ["male", "female"]
LAST_AGE = 99


def region_names(scenario: Scenario) -> list[str]:
    return [f"R{number:02}" for number in range(1, scenario.regions + 1)]


def background_rates(scenario: Scenario) -> Floats:
    """Gompertz-Makeham rates by region, sex, year and age. They fall by 1.5% a year."""
    spread = 0.15 if scenario.life_table_by_region else 0
    region, sex, year, age = np.meshgrid(
        np.exp(np.linspace(-spread, spread, scenario.regions)),
        [1.0, 0.62],
        np.arange(scenario.first_year, scenario.closing.year + 1),
        np.arange(LAST_AGE + 1),
        indexing="ij",
    )
    by_age = 0.004 * (age == 0) + 0.0003 + 0.000022 * np.exp(0.1 * age)
    return np.asarray(np.round(region * sex * 0.985 ** (year - 2010) * by_age, 6))


def life_table(scenario: Scenario) -> pd.DataFrame:
    rates = background_rates(scenario)
    levels = [region_names(scenario), SEXES, range(scenario.first_year, scenario.closing.year + 1), range(LAST_AGE + 1)]
    index = pd.MultiIndex.from_product(levels, names=["region", "sex", "year", "age"])
    table = pd.DataFrame({"rate": rates.ravel()}, index).reset_index()
    return table if scenario.life_table_by_region else table.drop(columns="region").head(rates[0].size)


def years_to_background_death(
    random: np.random.Generator, scenario: Scenario, region: Ints, sex: Ints, year: Floats, age: Floats, limit: Floats
) -> Floats:
    """From this exact calendar time and age; infinite for those who outlive `limit` years.

    By thinning: propose deaths at a rate that is never too low, and accept each with probability true rate / that rate.
    """
    rates = background_rates(scenario)
    highest_so_far = np.maximum.accumulate(rates.max(axis=2), axis=2)
    bound = highest_so_far[region, sex, np.minimum(age + limit, LAST_AGE).astype(int)]
    death = np.full(len(age), np.inf)
    who, time = np.arange(len(age)), np.zeros(len(age))
    while len(who):
        time = time + divide(random.standard_exponential(len(who)), bound[who], np.inf)
        in_time = time <= limit[who]
        who, time = who[in_time], time[in_time]
        year_now = np.clip(year[who] + time - scenario.first_year, 0, rates.shape[2] - 1).astype(int)
        age_now = np.minimum(age[who] + time, LAST_AGE).astype(int)
        dies = random.random(len(who)) * bound[who] < rates[region[who], sex[who], year_now, age_now]
        death[who[dies]] = time[dies]
        who, time = who[~dies], time[~dies]
    return death
