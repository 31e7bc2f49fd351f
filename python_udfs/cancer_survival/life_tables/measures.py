"""Reads the columns that say how many die."""

import numpy as np

from cancer_survival.config.life_table import LifeTable
from cancer_survival.life_tables import LifeTableRefusal
from cancer_survival.life_tables.cells import read_numbers
from cancer_survival.life_tables.headers import PROBABILITIES
from cancer_survival.life_tables.selection import Columns
from cancer_survival.statistics.arrays import Floats, divide

COUNTS = frozenset({"survivors", "deaths", "population", "cancer_deaths"})


def read_measures(columns: Columns, settings: LifeTable, is_abridged: bool) -> dict[str, Floats]:
    """`rate`, or one of the probabilities, or both if the table is abridged; and `cancer_rate`. All per person."""
    rate = _sources(columns, "rate", "deaths")
    needs_probability = is_abridged or "rate" not in columns
    probability = [name for name in PROBABILITIES if name in columns][:1] if needs_probability else []
    if probability and rate != ["rate"]:
        rate = []  # beside a probability, deaths and population may be the life table's own dx and Lx
    cancer = _sources(columns, "cancer_rate", "cancer_deaths") if settings.subtract_cancer_mortality else []
    names = {*rate, *probability, *cancer}
    if settings.scale != 1 and names <= COUNTS:
        raise LifeTableRefusal("scale applies to rates and probabilities, and this table gives counts. Remove it.")

    values = read_numbers({name: columns[name] for name in names}, are_counts=names <= COUNTS)
    for name in sorted(names):
        for row in np.flatnonzero(values[name] < 0).tolist():
            raise LifeTableRefusal(
                f"{name} is negative at age {columns['age'][row]}: {columns[name][row]}. Correct it."
            )
        if name not in COUNTS:
            values[name] /= settings.scale
    for deaths, name in (("deaths", "rate"), ("cancer_deaths", "cancer_rate")):
        if deaths in values:
            values[name] = divide(values.pop(deaths), values["population"])
    values.pop("population", None)
    return values


def _sources(columns: Columns, rate: str, deaths: str) -> list[str]:
    if rate in columns:
        return [rate]
    return [deaths, "population"] if deaths in columns and "population" in columns else []
