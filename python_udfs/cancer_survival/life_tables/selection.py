"""Picks the rows and columns of a staged life table that the settings call for."""

from collections.abc import Mapping, Sequence

from cancer_survival.config.life_table import LifeTable
from cancer_survival.errors import did_you_mean
from cancer_survival.life_tables import LifeTableRefusal
from cancer_survival.life_tables.headers import MEASURES, PROBABILITIES

Columns = Mapping[str, Sequence[str]]
"""Text by our column names, with "" for a blank."""


def select(columns: Columns, settings: LifeTable) -> Columns:
    """One row for each sex, with all the columns that are needed."""
    for setting, names in (("keys", settings.keys), ("only", list(settings.only))):
        for name in set(names) - columns.keys():
            raise LifeTableRefusal(f'{setting}: there is no column "{name}". {did_you_mean(name, columns)}')
    for name, value in settings.only.items():
        columns = _rows_with(columns, name, value)
    if columns.keys().isdisjoint(["sex", "cancer_rate", *MEASURES]):
        columns = _stack_sexes(columns)
    _check_required(columns, settings)
    return columns


def _rows_with(columns: Columns, name: str, value: str) -> Columns:
    rows = [row for row, text in enumerate(columns[name]) if text.lower() == value.lower()]
    if not rows:
        raise LifeTableRefusal(
            f'only: no row has "{value}" for {name}. {did_you_mean(value, sorted(set(columns[name]))[:50])}'
        )
    return {header: [cells[row] for row in rows] for header, cells in columns.items()}


def _stack_sexes(columns: Columns) -> Columns:
    """Turn a column of rates for each sex into rows."""
    sexes = [sex for sex in ("male", "female") if sex in columns]
    if not sexes:
        return columns
    return {name: [*column] * len(sexes) for name, column in columns.items() if name not in sexes} | {
        "sex": [sex for sex in sexes for _ in columns[sex]],
        "rate": [text for sex in sexes for text in columns[sex]],
    }


def _check_required(columns: Columns, settings: LifeTable) -> None:
    def has_rate(rate: str, deaths: str) -> bool:
        return rate in columns or {deaths, "population"} <= columns.keys()

    found = f"It has: {', '.join(list(columns)[:30])}."
    for name in ("sex", *(["year"] if "last_year" in columns else [])):
        if name not in columns:
            raise LifeTableRefusal(
                f'it has no column "{name}". Name yours with columns: {{{name}: your header}}. {found}'
            )
    if not has_rate("rate", "deaths") and columns.keys().isdisjoint(PROBABILITIES):
        raise LifeTableRefusal(
            "no column gives mortality. Name one of rate, survival_probability, death_probability, survivors, or "
            f"deaths with population, as in columns: {{rate: your header}}. {found}"
        )
    if settings.subtract_cancer_mortality and not has_rate("cancer_rate", "cancer_deaths"):
        raise LifeTableRefusal(
            f"subtract_cancer_mortality needs a column cancer_rate, or cancer_deaths with population. {found}"
        )
