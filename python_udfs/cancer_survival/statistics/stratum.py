"""One stratum's sums and options: what the estimators start from."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from cancer_survival.statistics.arrays import DAYS_A_MONTH, Bools, Floats, Ints, Table
from cancer_survival.statistics.counts import ONE_STRATUM, DailyCounts, IntervalSums
from cancer_survival.statistics.reliability import Rules
from cancer_survival.statistics.standardisation import Standardisation


@dataclass(frozen=True)
class Options:
    """The `options` column of int_survival__strata."""

    breaks_months: list[float]
    conditional_on_months: list[float]
    confidence: str
    confidence_level: float
    variance: str
    has_late_entry: bool
    has_life_table: bool
    has_causes: bool
    standard_weights: ArrayLike | None
    reliability: Rules
    merge_age_groups_below: int | None = None
    methods: list[str] | None = None
    reported_months: list[float] | None = None
    standardised_risks: bool = False
    is_subdivision: bool = False
    boundary_days: list[float] | None = None
    """The limits of the steps of the stratum's pass. Every break is one."""

    def wants(self, method: str) -> bool:
        return self.methods is None or method in self.methods

    @cached_property
    def is_reported(self) -> Bools:
        """For each interval, whether estimates are given at its end."""
        return np.isin(self.breaks_months[1:], self.reported_months or self.breaks_months)

    @cached_property
    def breaks_years(self) -> Floats:
        return np.array(self.breaks_months) / 12

    @cached_property
    def width_years(self) -> Floats:
        return np.diff(self.breaks_years)

    @cached_property
    def end_days(self) -> Floats:
        return DAYS_A_MONTH * np.array(self.breaks_months[1:])

    @property
    def groups(self) -> int:
        """How many age groups the sums come in, with the one for cases outside the standard."""
        return 1 if self.standard_weights is None else 1 + int(np.shape(self.standard_weights)[-1])


@dataclass(frozen=True)
class Stratum:
    """One stratum, or a stack of strata with the same options, which then form the leading axis of every array.

    numpy's overhead on each call exceeds its work on one stratum, so the result tables go through in stacks.
    """

    options: Options
    sums: IntervalSums
    day_rows: Table
    ids: Ints = field(default_factory=ONE_STRATUM.copy)
    """A stack's stratum_id, ascending."""

    @cached_property
    def counts(self) -> DailyCounts:
        return DailyCounts.from_table(self.day_rows, self.options.groups, self.options.end_days, self.ids)

    @cached_property
    def standardisation(self) -> Standardisation:
        sums, minimum = self.sums, self.options.merge_age_groups_below
        plain = Standardisation.of(self.options.standard_weights, sums.at_risk[..., 0])
        if minimum is None:
            return plain
        return plain.merged_below(minimum, sums.at_risk[..., 0] + sums.entered.sum(axis=-1), sums.survivors)
