"""`survival_analyses`: which cases, strata and intervals to estimate survival for."""

import math
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from cancer_survival.config.base import (
    DAYS_A_MONTH,
    MAX_INTERVALS,
    MAX_YEARS,
    BreaksMonths,
    Columns,
    Count,
    Date,
    Name,
    Number,
    Section,
    as_list,
    in_months,
    refuse_repeats,
)
from cancer_survival.config.headlines import Headline, Method

Approach = Literal["complete", "cohort", "semi_complete", "period", "hybrid"]
LATE_ENTRY_APPROACHES = frozenset({"period", "hybrid"})

# survival_strata has a column for each grouping variable, beside these.
STRATA_COLUMNS = frozenset(
    {"analysis", "stratum", "approach", "period", "cases", "deaths", "lost", "share_lost", "unknown_cause_deaths"}
    | {"person_years", "person_years_beyond_life_table", "standard", "cases_outside_standard"}
    | {"suppressed", "suppression_note"}  # in the published copy
)


def _ordered(pair: tuple[Any, Any]) -> tuple[Any, Any]:
    if pair[0] > pair[1]:
        raise ValueError(f"{pair[0]} comes after {pair[1]}. Give the first value first.")
    return pair


DateRange = Annotated[tuple[Date, Date], AfterValidator(_ordered)]
AgeRange = Annotated[tuple[Count, Count], AfterValidator(_ordered)]


def reported_months(ends: list[float], at_years: list[float] | None) -> list[float]:
    """Those of the intervals' ends at which estimates are given."""
    return sorted({in_months(years) for years in at_years}) if at_years else ends


class Analysis(Section):
    name: Name
    title: Name | None = None
    where: str | None = None
    by: Columns = Field(default_factory=list)
    ages: AgeRange | None = None
    diagnosed: DateRange | None = None
    multiple_primaries: Literal["first_in_stratum", "first_ever", "all"] | None = None
    approach: Annotated[list[Approach], BeforeValidator(as_list), Field(min_length=1)] = ["complete"]
    period: DateRange | None = None
    periods: list[DateRange] = Field(default_factory=list, max_length=100)
    minimum_follow_up_years: Annotated[Number, Field(le=MAX_YEARS)] | None = None
    years: Annotated[Number, Field(gt=0, le=MAX_YEARS)] | None = None
    interval_months: Annotated[Number, Field(gt=0)] | None = None
    breaks_months: BreaksMonths | None = None
    confidence: Literal["log_log", "log", "plain", "rothman"] = "log_log"
    confidence_level: Annotated[Number, Field(ge=0.5, lt=1)] = 0.95
    variance: Literal["greenwood", "peto"] = "greenwood"
    standard: Name | None = None
    merge_age_groups_below: Annotated[Count, Field(ge=1, le=10**9)] | None = None
    standardised_risks: bool = False
    conditional_on_years: Annotated[list[Number], BeforeValidator(as_list), Field(max_length=20)] | None = None
    loss_adjusted_by: Columns = Field(default_factory=list)
    loss_adjustment: Literal["sriamporn", "known_time"] = "sriamporn"
    methods: Annotated[list[Method], BeforeValidator(as_list), Field(min_length=1)] | None = None
    at_years: Annotated[list[Number], BeforeValidator(as_list), Field(min_length=1)] | None = None
    headline: Headline = Headline()

    @property
    def horizon_months(self) -> float:
        if self.years is not None:
            return in_months(self.years)
        return self.breaks_months[-1] if self.breaks_months else 60

    @property
    def breaks(self) -> list[float]:
        """The intervals' limits in months, from 0 to the horizon."""
        width = self.interval_months or 1
        given = self.breaks_months or [round(width * k, 9) for k in range(math.ceil(self.horizon_months / width))]
        return [months for months in given if months < self.horizon_months] + [self.horizon_months]

    @property
    def reported_months(self) -> list[float]:
        return reported_months(self.breaks[1:], self.at_years)

    @property
    def calendar_periods(self) -> list[tuple[date, date]]:
        return [self.period] if self.period else self.periods

    @property
    def has_late_entry(self) -> bool:
        return not LATE_ENTRY_APPROACHES.isdisjoint(self.approach)

    def columns(self) -> dict[str, list[str]]:
        """The record columns that each of the settings names."""
        return {"by": self.by, "loss_adjusted_by": self.loss_adjusted_by}

    @model_validator(mode="after")
    def _check_intervals(self) -> Self:
        if self.horizon_months * DAYS_A_MONTH < 1:
            raise ValueError("follow-up would last less than a day. Raise `years`, or the last of breaks_months.")
        if self.interval_months and self.breaks_months:
            raise ValueError("interval_months and breaks_months are both set. Keep one.")
        if self.breaks_months and self.breaks_months[-1] < self.horizon_months:
            raise ValueError("breaks_months end before `years`. Add a break, or leave `years` out.")
        if self.interval_months and self.horizon_months / self.interval_months > MAX_INTERVALS:
            raise ValueError(f"this makes over {MAX_INTERVALS:,} intervals. Raise interval_months.")
        for years in self.conditional_on_years or []:
            if in_months(years) not in self.breaks[1:-1]:
                raise ValueError(f"conditional_on_years: no interval but the first starts at {years:g}. Use a break.")
        for years in self.at_years or []:
            if in_months(years) not in self.breaks[1:]:
                raise ValueError(f"at_years: no interval ends at {years:g}. Use an interval's end, or raise `years`.")
        return self

    @model_validator(mode="after")
    def _check_approach(self) -> Self:
        refuse_repeats(self.approach, "the approach")
        refuse_repeats((f"{start} to {end}" for start, end in self.periods), "the period")
        if self.period and self.periods:
            raise ValueError("period and periods are both set. Keep one.")
        if self.has_late_entry and not self.calendar_periods:
            raise ValueError("this approach needs a period, such as period: [2008-01-01, 2012-12-31].")
        if self.period and not self.has_late_entry:
            raise ValueError("period needs approach: period or hybrid. To select cases by date, use diagnosed.")
        if ("semi_complete" in self.approach) != (self.minimum_follow_up_years is not None):
            raise ValueError("approach: semi_complete and minimum_follow_up_years go together. Set both or neither.")
        if self.has_late_entry and self.variance == "peto":
            raise ValueError("Peto's variance assumes that nobody enters late. Use variance: greenwood.")
        return self

    @model_validator(mode="after")
    def _check_standard(self) -> Self:
        for setting in ("merge_age_groups_below", "standardised_risks"):
            if getattr(self, setting) and self.standard is None:
                raise ValueError(f"{setting} needs a standard. Add one, such as standard: icss.")
        return self

    @model_validator(mode="after")
    def _check_methods(self) -> Self:
        if self.methods is None:
            return self
        adjusted = [method for method in self.methods if method.startswith("loss_adjusted")]
        if bool(adjusted) != bool(self.loss_adjusted_by):
            raise ValueError(
                "loss_adjusted_by and a loss-adjusted method in `methods` go together. Give both or neither."
            )
        if self.headline.method and self.headline.method not in self.methods:
            raise ValueError(f"headline: {self.headline.method} is not among the analysis's `methods`. Add it there.")
        if self.has_late_entry and self.methods[0] in ("ederer1", "hakulinen", *adjusted):
            raise ValueError(f"methods: {self.methods[0]} is undefined under period and hybrid. Put another first.")
        return self

    @model_validator(mode="after")
    def _check_headline(self) -> Self:
        if self.headline.standardisation in ("direct", "brenner") and self.standard is None:
            raise ValueError(f"headline: {self.headline.standardisation} needs a standard. Add one, such as icss.")
        if self.headline.method in ("ederer1", "hakulinen") and self.has_late_entry:
            raise ValueError(f"headline: {self.headline.method} is undefined under period and hybrid. Use ederer2.")
        return self

    @model_validator(mode="after")
    def _check_grouping(self) -> Self:
        for column in STRATA_COLUMNS.intersection(self.by):
            raise ValueError(f'by: "{column}" is also a column of survival_strata. Rename it with `columns`.')
        return self
