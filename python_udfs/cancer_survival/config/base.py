"""What every group of settings shares."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from cancer_survival.errors import did_you_mean

UNKNOWN_KEY = "there is no setting"


class Section(BaseModel):
    """A mapping of settings that refuses keys it does not know."""

    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False, defer_build=True)
    key_prefix: ClassVar[str] = ""

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        known = [cls.key_prefix + name for name in cls.model_fields]
        for key in given:
            if key not in known:
                raise ValueError(f'{UNKNOWN_KEY} "{key}". {did_you_mean(str(key), known)}')
        return {key.removeprefix(cls.key_prefix): value for key, value in given.items() if value is not None}


def as_list(value: Any) -> Any:
    """Let one value stand for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


def in_months(years: float) -> float:
    """Rounded as the breaks are, so that the two can be compared."""
    return round(12 * years, 9)


def refuse_repeats(values: Iterable[str], what: str) -> None:
    for value, count in Counter(values).items():
        if count > 1:
            raise ValueError(f'{what} "{value}" is given more than once. Remove or rename one.')


def _column_name(name: str) -> str:
    if not name.strip():
        raise ValueError("a column's name is blank. Give the name.")
    return name.strip().lower()


def _distinct_columns(names: list[str]) -> list[str]:
    refuse_repeats(names, "the column")
    return names


def _iso_date(value: Any) -> Any:
    # Left to pydantic, a number would be read as seconds since 1970.
    if not isinstance(value, date) and not re.fullmatch(r"\d{4}-\d\d-\d\d", str(value)):
        raise ValueError(f"{value} is not a date. Write it as YYYY-MM-DD.")
    return value


def _plausible_date(value: date) -> date:
    if not 1900 <= value.year < 2100:
        raise ValueError(f"{value} is not in the years 1900 to 2099. Correct the date.")
    return value


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("give a number, not true or false.")
    return value


def _increasing(breaks: list[float]) -> list[float]:
    if breaks[0] != 0 or sorted(set(breaks)) != breaks:
        raise ValueError("breaks must start at 0 and increase, as in [0, 6, 12, 60].")
    return breaks


DAYS_A_YEAR = 365.25
DAYS_A_MONTH = DAYS_A_YEAR / 12
MAX_YEARS = 100
MAX_INTERVALS = 2400

Name = Annotated[str, Field(min_length=1, max_length=200)]
Column = Annotated[Name, AfterValidator(_column_name)]
Columns = Annotated[list[Column], BeforeValidator(as_list), AfterValidator(_distinct_columns), Field(max_length=20)]
Date = Annotated[date, BeforeValidator(_iso_date), AfterValidator(_plausible_date)]
Number = Annotated[float, Field(ge=0), BeforeValidator(_not_boolean)]
Count = Annotated[int, Field(ge=0), BeforeValidator(_not_boolean)]
Share = Annotated[Number, Field(le=1)]
BreaksMonths = Annotated[
    list[Annotated[Number, Field(le=12 * MAX_YEARS)]],
    Field(min_length=2, max_length=MAX_INTERVALS + 1),
    AfterValidator(_increasing),
]
