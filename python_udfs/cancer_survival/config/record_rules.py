"""The types of the settings that group records."""

from typing import Annotated

from pydantic import AfterValidator, Field

from cancer_survival.config.base import Count


def _increasing(breaks: list[int]) -> list[int]:
    if sorted(set(breaks)) != breaks:
        raise ValueError("breaks must increase. Give the first value of each group, in order.")
    return breaks


Breaks = (Field(min_length=1, max_length=200), AfterValidator(_increasing))
AgeBreaks = Annotated[list[Annotated[Count, Field(le=125)]], *Breaks]
YearBreaks = Annotated[list[Annotated[Count, Field(ge=1900, le=2100)]], *Breaks]
