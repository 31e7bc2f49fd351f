"""Age standardisation (Swaminathan and Brenner 2011).

A stratum's sums come by age group; group 0 holds the cases outside the standard's ages. An estimator runs on several
*curves* at once, each a weighted sum of those groups: the whole stratum, each age group, and Brenner's weighted cases.
Where age groups may merge, the spans of them that an estimate can need take the place of the age groups.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from cancer_survival.statistics.arrays import Bools, Floats, Ints, divide
from cancer_survival.statistics.merging import Merging


@dataclass(frozen=True)
class Standardisation:
    names: tuple[str, ...]
    shares: Floats
    """The standard's share of each age group. Empty if there is no standard, or no single one fits."""

    curve_weights: Floats
    """The weight of each group's cases (columns) in each curve (rows)."""

    merging: Merging | None = None
    curves_used: Ints | None = None
    """Under merging, the curve that serves each age group at each time. `given_ends` finds it."""

    @classmethod
    def of(cls, standard: ArrayLike | None, new_cases: Floats) -> Self:
        """`standard` is counts or shares. `new_cases` counts, by group, the cases observed from their diagnosis."""
        *strata, groups = new_cases.shape
        if standard is None:
            return cls(("none",), np.empty(0), np.ones((*strata, 1, groups)))
        shares, own_shares = _shares(np.asarray(standard, dtype=float)), _shares(new_cases[..., 1:])
        weights = np.tile(np.eye(groups + 1, groups), (*strata, 1, 1))
        weights[..., 0, :] = 1
        weights[..., -1, 1:] = np.where(shares == own_shares, 1, divide(shares, own_shares, 0))
        return cls(("none", "direct", "brenner"), shares, weights)

    def merged_below(self, minimum_cases: int, cases: Floats, survivors: Floats) -> Self:
        """With sparse age groups merged. Both counts are by group, and `survivors` also by interval."""
        if self.shares.size == 0:
            return self
        counts = self.shares > 0
        merging = Merging(cases[..., 1:] * counts, survivors[..., 1:, :] * counts[..., np.newaxis], minimum_cases)
        spans = np.insert(merging.members & counts[..., np.newaxis, :], 0, False, axis=-1)
        weights = np.concatenate([self.curve_weights[..., :1, :], spans, self.curve_weights[..., -1:, :]], axis=-2)
        return replace(self, curve_weights=weights, merging=merging)

    def given_ends(self, curves: Floats) -> Self:
        """Ready to average values shaped like these estimates, which are NaN where a curve has ended."""
        if self.merging is None:
            return self
        return replace(self, curves_used=self.merging.curves_used(np.isnan(curves[..., 1:-1, :])))

    def part(self, at: int) -> Self:
        """For one place on the first axis of what `given_ends` took."""
        return self if self.curves_used is None else replace(self, curves_used=self.curves_used[at])

    @property
    def is_merged(self) -> Bools:
        """By standardisation and time: whether fewer curves are averaged than the standard has age groups."""
        if self.merging is None:
            return np.array(False)
        is_merged = (self._curve_shares > 0).sum(axis=-2) < (self.shares > 0).sum(axis=-1, keepdims=True)
        return np.asarray(is_merged[..., np.newaxis, :] & (np.array(self.names) == "direct")[:, np.newaxis])

    @cached_property
    def _curve_shares(self) -> Floats:
        """The share of each curve in the direct estimate, by time."""
        if self.merging is None:
            return self.shares[..., np.newaxis]
        assert self.curves_used is not None, "call given_ends first"
        curves = range(self.curve_weights.shape[-2] - 2)
        return np.concatenate(
            [self.shares[..., np.newaxis, :] @ (self.curves_used == each) for each in curves], axis=-2
        )

    @property
    def has_standard(self) -> bool:
        return len(self.names) > 1

    def average(self, curves: Floats, power: int = 1) -> Floats:
        """From values by curve (second-last axis) to values by standardisation. Variances need `power` 2.

        The direct estimate is NaN as soon as that of one age group is.
        """
        if not self.has_standard:
            return curves
        shares = self._curve_shares
        if shares.shape[-1] == 1 and shares.size and shares.all():  # the same, but quicker
            direct = (np.swapaxes(shares, -1, -2) ** power @ curves[..., 1:-1, :])[..., 0, :]
        else:
            direct = np.where(shares > 0, shares**power * curves[..., 1:-1, :], 0).sum(axis=-2)
            direct = np.where(shares.any(axis=-2), direct, np.nan)
        return np.stack([curves[..., 0, :], direct, curves[..., -1, :]], axis=-2)

    def average_with_error(self, curves: Floats, errors: Floats) -> tuple[Floats, Floats]:
        if not self.has_standard:
            return curves, errors
        return self.average(curves), np.sqrt(self.average(errors**2, power=2))

    def largest_share(self, shares: Floats, curves: Floats) -> Floats:
        """From the share of each curve that one case holds, to the largest share of each standardised estimate."""
        if not self.has_standard:
            return shares
        parts = np.nan_to_num(self._curve_shares * curves[..., 1:-1, :])
        held = (parts * shares[..., 1:-1, :]).max(axis=-2, initial=0)
        direct = divide(held, self.average(curves)[..., 1, :], 0)
        return np.stack(np.broadcast_arrays(shares[..., 0, :], direct, shares[..., -1, :]), axis=-2)

    @cached_property
    def members(self) -> Floats:
        """1 where a group's cases (columns) count in a standardisation (rows)."""
        if not self.has_standard:
            return self.curve_weights
        groups = self.curve_weights[..., [0, -1, -1], :] > 0
        groups[..., 1, 1:] = self.shares > 0
        return groups.astype(float)


def _shares(counts: Floats) -> Floats:
    return divide(counts, counts.sum(axis=-1, keepdims=True), 0)
