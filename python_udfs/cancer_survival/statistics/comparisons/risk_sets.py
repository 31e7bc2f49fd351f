"""Rank tests and rate ratios. A *layer* is one combination of the variables adjusted for."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from cancer_survival.statistics.arrays import Floats, Ints, divide
from cancer_survival.statistics.comparisons.chi_square import Scores


@dataclass(frozen=True)
class RiskSets:
    """A row for each layer and day with a death, and a column for each group (Estève 1994, Table 4.11).

    Summing over the rows of all the layers is what makes a test stratified (formulas 4.57 and 4.58).
    """

    at_risk: Floats
    deaths: Floats

    @classmethod
    def from_changes(cls, layer: Ints, day: Floats, group: Ints, change: Floats, deaths: Floats) -> Self:
        """`change` is entries less exits, and adds up to zero in each layer and group. At risk: entry < t <= exit."""
        days, day_number = np.unique(day, return_inverse=True)
        moment = layer.astype(np.int64) * len(days) + day_number
        death_moments = np.unique(moment[deaths > 0])
        changes, died = np.zeros((2, len(death_moments) + 1, group.max() + 1))
        np.add.at(changes, (np.searchsorted(death_moments, moment, side="right"), group), change)
        np.add.at(died, (np.searchsorted(death_moments, moment), group), deaths)
        return cls(changes.cumsum(axis=0)[:-1], died[:-1])

    def observed(self) -> Floats:
        return np.asarray(self.deaths.sum(axis=0))

    def expected(self) -> Floats:
        return np.asarray((self.deaths.sum(axis=1) / self.at_risk.sum(axis=1)) @ self.at_risk)

    def logrank(self) -> Scores:
        return self._scores(np.ones(len(self.deaths)))

    def gehan_breslow(self) -> Scores:
        """Each day weighs as much as the number at risk in its layer (formulas 4.54 to 4.56)."""
        return self._scores(self.at_risk.sum(axis=1))

    def _scores(self, weight: Floats) -> Scores:
        """With the hypergeometric covariance (formulas 4.43 to 4.46)."""
        at_risk, deaths = self.at_risk.sum(axis=1), self.deaths.sum(axis=1)
        share = self.at_risk / at_risk[:, np.newaxis]
        products = (share.T * weight**2 * divide(deaths * (at_risk - deaths), at_risk - 1, 0)) @ share
        np.fill_diagonal(products, 0)
        covariance = np.diag(products.sum(axis=1)) - products
        return Scores(weight @ (self.deaths - deaths[:, np.newaxis] * share), covariance)

    def pair(self, first: int, second: int) -> Self:
        """The risk sets that these two groups would have on their own."""
        at_risk, deaths = self.at_risk[:, [first, second]], self.deaths[:, [first, second]]
        has_death = deaths.any(axis=1)
        return type(self)(at_risk[has_death], deaths[has_death])

    def mantel_haenszel(self, reference: int) -> tuple[Floats, Floats]:
        """Each group's rate ratio (formula 4.53), and the variance of its log (Robins, Breslow and Greenland 1986).

        Both are NaN where the ratio would be zero or infinite.
        """
        died, lived = self.deaths, self.at_risk - self.deaths
        died_there, lived_there = died[:, [reference]], lived[:, [reference]]
        per_case = divide(1, self.at_risk + self.at_risk[:, [reference]], 0)
        r, s = died * lived_there * per_case, died_there * lived * per_case
        p, q = (died + lived_there) * per_case, (died_there + lived) * per_case
        above, below = r.sum(axis=0), s.sum(axis=0)
        variance = (
            divide((p * r).sum(axis=0), above**2)
            + divide((p * s + q * r).sum(axis=0), above * below)
            + divide((q * s).sum(axis=0), below**2)
        ) / 2
        return np.where(above > 0, divide(above, below), np.nan), variance
