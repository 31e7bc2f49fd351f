"""Age standardisation (Swaminathan and Brenner 2011).

A stratum's sums come by age group; group 0 holds the cases outside the standard's ages. An estimator runs on several
*curves* at once, each a weighted sum of those groups: the whole stratum, each age group, and Brenner's weighted cases.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from cancer_survival.statistics.arrays import Floats, divide


@dataclass(frozen=True)
class Standardisation:
    names: tuple[str, ...]
    shares: Floats
    """The standard's share of each age group. Empty if there is no standard, or no single one fits."""

    curve_weights: Floats
    """The weight of each group's cases (columns) in each curve (rows)."""

    @classmethod
    def of(cls, standard: list[float] | None, new_cases: Floats) -> Self:
        """`standard` is counts or shares. `new_cases` counts, by group, the cases observed from their diagnosis."""
        whole = np.ones(len(new_cases))
        if standard is None:
            return cls(("none",), np.empty(0), whole[np.newaxis])
        shares = divide(standard, sum(standard), 0)
        own_shares = divide(new_cases[1:], new_cases[1:].sum(), 0)
        brenner = np.where(shares == own_shares, 1, divide(shares, own_shares, 0))
        return cls(("none", "direct", "brenner"), shares, np.vstack([whole, np.eye(len(whole))[1:], [0, *brenner]]))

    def average(self, curves: Floats, power: int = 1) -> Floats:
        """From values by curve (second-last axis) to values by standardisation. Variances need `power` 2.

        The direct estimate is NaN as soon as that of one age group is.
        """
        if self.names == ("none",):
            return curves
        counted = self.shares > 0
        direct = self.shares[counted] ** power @ curves[..., 1:-1, :][..., counted, :]
        return np.stack([curves[..., 0, :], direct if counted.any() else direct * np.nan, curves[..., -1, :]], axis=-2)

    def members(self) -> Floats:
        """1 where a group's cases (columns) count in a standardisation (rows)."""
        groups = self.curve_weights[[0] if self.names == ("none",) else [0, -1, -1]] > 0
        if len(groups) > 1:
            groups[1, 1:] = self.shares > 0
        return groups.astype(float)
