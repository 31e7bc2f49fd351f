"""A stratum's sums, as SQL delivers them, laid out as arrays of age group by time.

Given the `ids` of several strata, every array gets a leading axis for them.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from math import prod
from typing import Self

import numpy as np

from cancer_survival.statistics.arrays import Bools, Floats, Ints, Table

ONE_STRATUM = np.array(0)


def stratum_positions(table: Table, ids: Ints) -> Ints:
    return np.searchsorted(ids, table["stratum_id"]) if ids.ndim else np.zeros(len(table["band_id"]), dtype=int)


@dataclass(frozen=True)
class IntervalSums:
    """Each interval's totals over the cases. All but the last are sums, so groups can be weighted and added."""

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
    hazard_at_deaths: Floats
    hazard_expected_deaths: Floats
    hazard_person_years: Floats
    cohort_at_start: Floats
    cohort_at_end: Floats
    potential_at_start: Floats
    potential_at_end: Floats
    potential_withdrawn: Floats
    year_only_cases: Floats
    surviving_weight: Floats
    largest_weight: Floats

    @classmethod
    def from_table(cls, table: Table, groups: int, intervals: int, ids: Ints = ONE_STRATUM) -> Self:
        shape = (*ids.shape, groups, intervals)
        places = (stratum_positions(table, ids) * groups + table["band_id"]) * intervals + table["interval_number"] - 1
        return cls(*(scatter(table[name], places, shape) for name in _INTERVAL_COLUMNS))

    def total(self) -> "IntervalSums":
        sums = {name: getattr(self, name).sum(axis=-2) for name in _SUMMED_COLUMNS}
        return IntervalSums(**sums, largest_weight=self.largest_weight.max(axis=-2))

    def weighted(self, weights: Floats) -> "IntervalSums":
        """The sums of each curve, given the weight of each age group in it."""

        def column(name: str) -> Floats:
            if name in _SUMMED_COLUMNS:
                return np.asarray(weights @ getattr(self, name))
            return np.asarray((weights[..., np.newaxis] * self.largest_weight[..., np.newaxis, :, :]).max(axis=-2))

        return _OnDemand(column)

    def starting_at(self, interval: int) -> "IntervalSums":
        return _OnDemand(lambda name: getattr(self, name)[..., interval:])


class _OnDemand(IntervalSums):
    """Computes a column when it is first read, as most formulas read only a few."""

    def __init__(self, column: Callable[[str], Floats]) -> None:
        vars(self)["_column"] = column

    def __getattr__(self, name: str) -> Floats:
        if name not in _INTERVAL_COLUMNS:
            raise AttributeError(name)
        values: Floats = vars(self)["_column"](name)
        vars(self)[name] = values
        return values


_INTERVAL_COLUMNS = [field.name for field in fields(IntervalSums)]
_SUMMED_COLUMNS = _INTERVAL_COLUMNS[:-1]


@dataclass(frozen=True)
class DailyCounts:
    """Counts on each day when a case enters or leaves, and at each interval's end. The last days are infinite."""

    end_days: Floats
    days: Floats
    at_risk: Floats
    deaths: Floats
    cancer_deaths: Floats
    censored: Floats

    @classmethod
    def from_table(cls, table: Table, groups: int, end_days: Floats, ids: Ints = ONE_STRATUM) -> Self:
        """From rows of int_survival__days. A case is at risk on day t when entry < t <= exit."""
        all_days, ranks = np.unique(np.concatenate([end_days, table["day"]]), return_inverse=True)
        strata, ends, ranks = stratum_positions(table, ids), ranks[: len(end_days)], ranks[len(end_days) :]
        is_used = np.zeros((ids.size, len(all_days)), dtype=bool)
        is_used[strata, ranks] = is_used[:, ends] = True
        columns = is_used.cumsum(axis=1) - 1
        width = int(columns.max()) + 2
        days = np.full((ids.size, width), np.inf)
        days[strata, columns[strata, ranks]] = table["day"]
        np.put_along_axis(days, columns[:, ends], end_days, axis=1)

        places = (strata * groups + table["band_id"]) * width + columns[strata, ranks]
        entered, deaths, cancer_deaths, censored = (
            scatter(table[name], places, (*ids.shape, groups, width))
            for name in ("entered", "deaths", "cancer_deaths", "censored")
        )
        change = entered - deaths - censored
        at_risk = change.cumsum(axis=-1) - change
        return cls(end_days, days.reshape(*ids.shape, 1, width), at_risk, deaths, cancer_deaths, censored)

    @cached_property
    def total(self) -> Self:
        return type(self)(self.end_days, self.days[..., 0, :], *(each.sum(axis=-2) for each in self._counts))

    def weighted(self, weights: Floats) -> Self:
        return type(self)(self.end_days, self.days, *(weights @ each for each in self._counts))

    def events(self, cause_specific: bool) -> Floats:
        return self.cancer_deaths if cause_specific else self.deaths

    @cached_property
    def intervals(self) -> Ints:
        """The interval that each day ends or lies in. The days past the horizon form one more."""
        return np.searchsorted(self.end_days, self.days)

    @cached_property
    def is_interval_end(self) -> Bools:
        return np.asarray(np.diff(self.intervals, append=len(self.end_days)) > 0)

    @cached_property
    def interval_places(self) -> Ints:
        """For each day of each curve, the place of its interval in a flattened array shaped like `is_empty`."""
        curves = np.arange(self.at_risk[..., 0].size).reshape(*self.at_risk.shape[:-1], 1)
        return np.asarray(curves * (len(self.end_days) + 1) + self.intervals)

    @cached_property
    def is_empty(self) -> Bools:
        """Whether nobody is at risk in each interval, and lastly past the horizon."""
        is_empty = np.ones((*self.at_risk.shape[:-1], len(self.end_days) + 1), dtype=bool)
        is_empty.ravel()[self.interval_places[self.at_risk != 0]] = False
        return is_empty

    @cached_property
    def last_exit(self) -> Ints:
        """The place of each curve's last day with an exit, or of the very last day if it has none."""
        has_exit = self.deaths + self.censored > 0
        return np.asarray(has_exit.shape[-1] - 1 - has_exit[..., ::-1].argmax(axis=-1, keepdims=True))

    @property
    def _counts(self) -> tuple[Floats, ...]:
        return self.at_risk, self.deaths, self.cancer_deaths, self.censored


def scatter(values: Floats, places: Ints, shape: tuple[int, ...]) -> Floats:
    """An array in which each value is added at its place, counted as if the array were flat."""
    return np.bincount(places, values, prod(shape)).astype(float, copy=False).reshape(shape)
