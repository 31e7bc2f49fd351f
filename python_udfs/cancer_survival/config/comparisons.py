"""`survival_comparisons`: which groups to compare within each stratum of an analysis."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, ValidationError, model_validator

from cancer_survival.config.analyses import Analysis
from cancer_survival.config.base import Column, Columns, Count, Name, Number, Section, as_list, in_months
from cancer_survival.errors import Refusal


class Comparison(Section):
    name: Name
    analysis: Name
    compare: Column
    adjust_for: Columns = Field(default_factory=list)
    reference: Name | None = None
    scores: dict[Name, Annotated[float, Field(ge=-1e12, le=1e12)]] = Field(default_factory=dict)
    at_years: Annotated[list[Number], BeforeValidator(as_list)] = Field(default_factory=list)

    def columns(self) -> dict[str, list[str]]:
        return {"compare": [self.compare], "adjust_for": self.adjust_for}

    def fault_against(self, analysis: Analysis) -> str | None:
        """The setting that does not fit the analysis, and why."""
        if self.compare in analysis.by:
            return f'compare: each stratum has only one "{self.compare}". Name an analysis without it in `by`.'
        for years in self.at_years:
            if in_months(years) not in analysis.breaks[1:]:
                return f"at_years: no interval of the analysis ends at {years:g}. Use an interval's end."
        return None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.compare in self.adjust_for:
            raise ValueError(f'"{self.compare}" is in both compare and adjust_for. Take it out of adjust_for.')
        if self.at_years and self.adjust_for:
            raise ValueError(
                "a difference at a fixed time cannot be adjusted. Give at_years in a comparison without adjust_for, "
                "and use the analysis's `standard` or `by` to allow for other variables."
            )
        if len(set(self.scores.values())) == 1:
            raise ValueError("scores must differ. Give one for each level, as in {I: 1, II: 2, III: 4}.")
        return self


class PublishedRate(Section):
    rate: Annotated[Number, Field(le=1.5)]  # relative survival can pass 1, but 35 is a percentage
    standard_error: Annotated[Number, Field(gt=0, le=0.5)] | None = None
    survivors: Annotated[Count, Field(gt=0)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.standard_error is None) == (self.survivors is None):
            raise ValueError("give standard_error or survivors, and not both")
        if self.survivors and not 0 < self.rate < 1:
            raise ValueError("survivors need an observed survival between 0 and 1")
        return self


class PublishedRates(Section):
    first: PublishedRate
    second: PublishedRate


def read_published_rates(given: dict[str, Any]) -> PublishedRates:
    """Check the arguments of the compare_published_rates macro."""
    try:
        return PublishedRates.model_validate(given)
    except ValidationError as error:
        fault = error.errors()[0]
        place, cause = ".".join(map(str, fault["loc"])), fault["msg"].removeprefix("Value error, ")
        raise Refusal(
            f"compare_published_rates: {place}: {cause}. Write proportions, "
            "as in {rate: 0.324, standard_error: 0.0228} or {rate: 0.348, survivors: 114}."
        ) from None
