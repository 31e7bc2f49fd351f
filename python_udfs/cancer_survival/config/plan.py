"""Turns the analyses into the rows that the models read.

A *cohort* is an analysis under one approach and period. A *pass* is one walk through the patients, which sums their
follow-up by cell and step. Cohorts share a pass when their strata can be added up from its cells.
"""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from itertools import pairwise, product
from typing import Any

from dateutil.relativedelta import relativedelta

from cancer_survival.config.analyses import LATE_ENTRY_APPROACHES, Analysis
from cancer_survival.config.base import DAYS_A_MONTH, in_months
from cancer_survival.config.series import JOINED, joined_approaches
from cancer_survival.config.settings import Settings
from cancer_survival.config.standards import standard_rows

# Weighted person-time is summed by the trapezium rule, whose error grows with the square of the step.
LONGEST_STEP_MONTHS = 3
SELECTIONS_A_PASS = 60  # each is a bit of a bigint
CALENDAR_COLUMNS = ("diagnosis_period", "diagnosis_year")
FEWEST_PERIODS = 3


@dataclass(frozen=True)
class Window:
    """The calendar time in which patients are observed."""

    observed_from: date | None
    observed_to: date
    is_hybrid: bool = False
    incidence_ends: date | None = None


@dataclass(frozen=True)
class Selection:
    """Which records are cases."""

    where: str | None
    ages: tuple[int, int] | None
    diagnosed_from: date
    diagnosed_to: date
    multiple_primaries: str
    by: tuple[str, ...]
    entered_before_day: float | None


@dataclass(frozen=True)
class Cohort:
    cohort_id: int
    analysis: Analysis
    approach: str
    period: str | None
    window: Window
    selection: Selection
    columns: tuple[str, ...]
    parent_cohort_id: int | None = None
    subdivision: list[str] | None = None


@dataclass
class Pass:
    window: Window
    columns: tuple[str, ...]
    selections: list[Selection] = field(default_factory=list)
    cohorts: list[Cohort] = field(default_factory=list)

    def can_serve(self, cohort: Cohort) -> bool:
        has_room = cohort.selection in self.selections or len(self.selections) < SELECTIONS_A_PASS
        return has_room and cohort.window == self.window and set(cohort.columns) <= set(self.columns)

    def boundary_days(self) -> list[float]:
        """The limits of the steps: every cohort's breaks, with long intervals cut into equal parts."""
        breaks = sorted({months for cohort in self.cohorts for months in cohort.analysis.breaks})
        months = [0.0]
        for start, end in pairwise(breaks):
            parts = math.ceil((end - start) / LONGEST_STEP_MONTHS)
            months += [start + (end - start) * part / parts for part in range(1, parts)] + [end]
        return [DAYS_A_MONTH * month for month in months]


def plan(settings: Settings) -> dict[str, Any]:
    passes: list[Pass] = []
    for cohort in sorted(_cohorts(settings), key=lambda cohort: -len(cohort.columns)):
        shared = next((each for each in passes if each.can_serve(cohort)), None)
        if shared is None:
            passes.append(shared := Pass(cohort.window, cohort.columns))
        if cohort.selection not in shared.selections:
            shared.selections.append(cohort.selection)
        shared.cohorts.append(cohort)
    analyses = {analysis.name: analysis for analysis in settings.analyses}
    numbered = list(enumerate(passes, start=1))
    return {
        "passes": [_pass_row(pass_id, each) for pass_id, each in numbered],
        "cohorts": [_cohort_row(cohort, pass_id, each) for pass_id, each in numbered for cohort in each.cohorts],
        "regression_rows": _regression_rows(settings),
        "index_rows": [index.row(analyses[index.analysis]) for index in settings.indices],
        "series": [row for analysis in settings.analyses if (row := _series_row(settings, analysis))],
        "standard_rows": standard_rows(settings.standards),
    }


def _cohorts(settings: Settings) -> list[Cohort]:
    cohorts: list[Cohort] = []
    for analysis in settings.analyses:
        for approach, period in _variants(analysis):
            parent = Cohort(
                cohort_id=len(cohorts) + 1,
                analysis=analysis,
                approach=approach,
                period=_period_label(*period) if period else None,
                window=_window(settings, analysis, approach, period),
                selection=_selection(settings, analysis, approach, period),
                columns=tuple(analysis.by),
            )
            cohorts.append(parent)
            for columns in settings.subdivisions(analysis.name):
                child = replace(parent, parent_cohort_id=parent.cohort_id, subdivision=columns)
                cohorts.append(replace(child, cohort_id=len(cohorts) + 1, columns=(*analysis.by, *columns)))
    return cohorts


def _variants(analysis: Analysis) -> Iterator[tuple[str, tuple[date, date] | None]]:
    for approach in analysis.approach:
        if analysis.calendar_periods:
            yield from ((approach, period) for period in analysis.calendar_periods)
        else:
            yield approach, None


def _window(settings: Settings, analysis: Analysis, approach: str, period: tuple[date, date] | None) -> Window:
    if period is None or approach not in LATE_ENTRY_APPROACHES:
        return Window(None, settings.closing_date)
    is_hybrid = approach == "hybrid"
    incidence_ends = analysis.diagnosed[1] if is_hybrid and analysis.diagnosed else None
    return Window(period[0], min(period[1], settings.closing_date), is_hybrid, incidence_ends)


def _selection(settings: Settings, analysis: Analysis, approach: str, period: tuple[date, date] | None) -> Selection:
    first, last = analysis.diagnosed or (date.min, settings.closing_date)
    if period and approach not in LATE_ENTRY_APPROACHES:
        first, last = max(first, period[0]), min(last, period[1])
    needed = {"cohort": analysis.horizon_months, "semi_complete": 12 * (analysis.minimum_follow_up_years or 0)}
    last = min(last, _months_before(settings.closing_date, needed.get(approach, 0)))
    rule = analysis.multiple_primaries or settings.multiple_primaries
    horizon_days = DAYS_A_MONTH * analysis.horizon_months if approach in LATE_ENTRY_APPROACHES else None
    return Selection(analysis.where, analysis.ages, first, last, rule, tuple(analysis.by), horizon_days)


def _months_before(day: date, months: float) -> date:
    whole, part = divmod(round(months, 9), 1)
    return day - relativedelta(months=int(whole), days=math.ceil(part * DAYS_A_MONTH))


def _period_label(start: date, end: date) -> str:
    if (start.month, start.day, end.month, end.day) != (1, 1, 12, 31):
        return f"{start} to {end}"
    return str(start.year) if start.year == end.year else f"{start.year}-{end.year}"


def _pass_row(pass_id: int, shared: Pass) -> dict[str, Any]:
    return {
        "pass_id": pass_id,
        **asdict(shared.window),
        "columns": shared.columns,
        "selections": [asdict(selection) for selection in shared.selections],
        "boundary_days": shared.boundary_days(),
    }


def _cohort_row(cohort: Cohort, pass_id: int, shared: Pass) -> dict[str, Any]:
    analysis = cohort.analysis
    labels = [f"period={cohort.period}"] * bool(analysis.periods)
    labels += [f"approach={cohort.approach}"] * (len(analysis.approach) > 1)
    conditions = [1.0] if analysis.conditional_on_years is None else analysis.conditional_on_years
    is_published = cohort.subdivision is None  # a comparison has times of its own, and no conditional estimates
    return {
        **analysis.model_dump(
            include={"confidence", "confidence_level", "variance", "standard", "merge_age_groups_below"}
        ),
        "cohort_id": cohort.cohort_id,
        "parent_cohort_id": cohort.parent_cohort_id,
        "subdivision": cohort.subdivision,
        "analysis": analysis.name,
        "approach": cohort.approach,
        "period": cohort.period,
        "has_late_entry": cohort.approach in LATE_ENTRY_APPROACHES,
        "grouping_columns": analysis.by,
        "series_labels": labels,
        "breaks_months": analysis.breaks,
        "methods": analysis.methods,
        "standardised_risks": analysis.standardised_risks,
        "reported_months": analysis.reported_months if is_published and analysis.at_years else None,
        "conditional_on_months": sorted(
            {in_months(years) for years in conditions if is_published} & {*analysis.breaks[1:-1]}
        ),
        "pass_id": pass_id,
        "selection_bit": shared.selections.index(cohort.selection),
        "level_positions": [shared.columns.index(column) + 1 for column in cohort.columns],
    }


def _series_row(settings: Settings, analysis: Analysis) -> dict[str, Any] | None:
    """How an analysis runs over calendar time, if it can have a trend: by its `periods`, or else by a column."""
    taken = {approach: _selection(settings, analysis, approach, None) for approach in analysis.approach}
    diagnosed = [
        {"approach": approach, "diagnosed_from": each.diagnosed_from, "diagnosed_to": each.diagnosed_to}
        for approach, each in taken.items()
    ]
    row = {"analysis": analysis.name, "diagnosed": diagnosed}
    if len(analysis.periods) < FEWEST_PERIODS:
        column = next((name for name in CALENDAR_COLUMNS if name in analysis.by), None)
        return {**row, "calendar": column, "periods": []} if column else None
    periods = [_period_row(settings, analysis, *variant) for variant in product(analysis.approach, analysis.periods)]
    labels = [_period_label(*period) for period in analysis.periods]
    joined = joined_approaches(labels, analysis.approach, analysis.horizon_months, settings.closing_date)
    if len(set(joined.values())) > 1:
        periods += [each | {"approach": JOINED} for each in periods if joined[each["period"]] == each["source"]]
    return {**row, "calendar": "period", "periods": periods}


def _period_row(settings: Settings, analysis: Analysis, approach: str, period: tuple[date, date]) -> dict[str, Any]:
    if approach in LATE_ENTRY_APPROACHES:
        is_cut = period[1] > settings.closing_date
    else:
        taken = _selection(settings, analysis, approach, period)
        is_cut = (taken.diagnosed_from, taken.diagnosed_to) != period
    row = {"period": _period_label(*period), "start": period[0], "end": period[1], "is_cut": is_cut}
    return row | {"approach": approach, "source": approach}


def _regression_rows(settings: Settings) -> list[dict[str, Any]]:
    horizons = {analysis.name: analysis.horizon_months for analysis in settings.analyses}
    return [
        {
            **regression.model_dump(include={"analysis", "model", "cause_specific"}),
            "regression": regression.name,
            "breaks_days": [DAYS_A_MONTH * months for months in regression.breaks(horizons[regression.analysis])],
            "step_days": regression.step_days(horizons[regression.analysis]),
            "definition": regression.model_dump_json(),
        }
        for regression in settings.regressions
    ]
