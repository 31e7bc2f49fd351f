"""Sums over the cases at risk on each day with an event."""

import numpy as np
from scipy.sparse import csr_array

from cancer_survival.statistics.arrays import Floats, Ints, Table


class RiskSets:
    """One risk set for each baseline stratum and day with an event, in that order.

    `follow_up` counts the `entries`, `exits` and `events` of each `pattern` on each `day`, and `strata` gives each
    pattern's baseline stratum. A case is at risk when entry < day <= exit, so the number at risk is the number of
    exits from that day on, less the entries. Nothing here is as large as patterns times days.
    """

    def __init__(self, follow_up: Table, strata: Ints) -> None:
        pattern, events = follow_up["pattern"], follow_up["events"]
        self._span = np.floor(follow_up["day"].max()) + 1
        keys = strata[pattern] * self._span + follow_up["day"]
        self._keys = np.unique(keys[events > 0])
        last_set = np.searchsorted(self._keys, keys, side="right") - 1

        def by_set_and_pattern(counts: Floats) -> csr_array:
            kept = (last_set >= 0) & (counts != 0)
            cells = (counts[kept].astype(float), (last_set[kept], pattern[kept]))
            return csr_array(cells, shape=(len(self._keys), len(strata)))

        self._leaving = by_set_and_pattern(follow_up["exits"] - follow_up["entries"])
        self.failing = by_set_and_pattern(events)
        self.events: Floats = np.asarray(self.failing.sum(axis=1), dtype=float)
        self.day: Floats = self._keys % self._span

    def sum_at_risk(self, by_pattern: Floats) -> Floats:
        """For each risk set, the sum of a value (or a row of values) over its cases."""
        return np.cumsum((self._leaving @ by_pattern)[::-1], axis=0)[::-1]

    def sum_while_at_risk(self, by_set: Floats) -> Floats:
        """For each pattern, the sum of a value over its cases and the risk sets that they are in."""
        return np.asarray(self._leaving.T @ np.cumsum(by_set))

    def accumulate(self, by_set: Floats, stratum: int, days: Floats) -> Floats:
        """The sum of a value (or a row of values) over a stratum's risk sets, up to and on each of these days."""
        first, end = np.searchsorted(self._keys, np.array([stratum, stratum + 1]) * self._span)
        running = np.cumsum(np.insert(by_set[first:end], 0, 0, axis=0), axis=0)
        return running[np.searchsorted(self.day[first:end], days, side="right")]

    def product_limit(self, at_risk: Floats, stratum: int, days: Floats) -> Floats:
        """Kaplan-Meier survival; or baseline survival, if `at_risk` sums relative rates (Estève 1994, formula 4.82)."""
        with np.errstate(divide="ignore"):
            return np.exp(self.accumulate(np.log(np.maximum(1 - self.events / at_risk, 0)), stratum, days))
