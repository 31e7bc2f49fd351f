"""A stratum's sums, as SQL delivers them, laid out as arrays of age group by time."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from cancer_survival.statistics.arrays import Floats, Table


@dataclass(frozen=True)
class IntervalSums:
    """The columns of int_survival__intervals. Each is a sum over cases, so groups can be weighted and added."""

    at_risk: Floats
    entered: Floats
    deaths: Floats
    cancer_deaths: Floats
    unknown_cause_deaths: Floats
    lost: Floats
    withdrawn: Floats
    survivors: Floats
    person_years: Floats
    expected_deaths: Floats
    weighted_deaths: Floats
    squared_weighted_deaths: Floats
    weighted_expected_deaths: Floats
    weighted_person_years: Floats
    cohort_at_start: Floats
    cohort_at_end: Floats
    potential_at_start: Floats
    potential_at_end: Floats
    potential_withdrawn: Floats

    @classmethod
    def from_table(cls, table: Table, groups: int, intervals: int) -> Self:
        values = np.zeros((len(_INTERVAL_COLUMNS), groups, intervals))
        values[:, table["band_id"], table["interval_number"] - 1] = [table[name] for name in _INTERVAL_COLUMNS]
        return cls(*values)

    def weighted(self, weights: Floats) -> Self:
        """The sums of each curve, given the weight of each age group in it."""
        return type(self)(*(weights @ getattr(self, name) for name in _INTERVAL_COLUMNS))


_INTERVAL_COLUMNS = [field.name for field in fields(IntervalSums)]


@dataclass(frozen=True)
class DailyCounts:
    """Counts on each day when a case enters or leaves, at each interval's end, and past the horizon."""

    days: Floats
    at_risk: Floats
    deaths: Floats
    cancer_deaths: Floats
    censored: Floats

    @classmethod
    def from_table(cls, table: Table, groups: int, end_days: Floats) -> Self:
        """From rows of int_survival__days. A case is at risk on day t when entry < t <= exit."""
        days, positions = np.unique(np.concatenate([table["day"], end_days, [np.inf]]), return_inverse=True)
        values = np.zeros((4, groups, len(days)))
        columns = [table[name] for name in ("entered", "deaths", "cancer_deaths", "censored")]
        values[:, table["band_id"], positions[: len(table["day"])]] = columns
        entered, deaths, cancer_deaths, censored = values
        change = entered - deaths - censored
        return cls(days, change.cumsum(axis=-1) - change, deaths, cancer_deaths, censored)

    def weighted(self, weights: Floats) -> Self:
        counts = (self.at_risk, self.deaths, self.cancer_deaths, self.censored)
        return type(self)(self.days, *(weights @ each for each in counts))

    def events(self, cause_specific: bool) -> Floats:
        return self.cancer_deaths if cause_specific else self.deaths
