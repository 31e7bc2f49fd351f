"""Design matrices for covariate patterns.

A table of patterns has a column for each covariate: a factor's positions among its levels (see `encode_levels`),
or a continuous covariate's values.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from cancer_survival.statistics.arrays import Floats, Table


@dataclass(frozen=True)
class Factor:
    """An indicator for each level but the reference. Without a reference, one for every level: a baseline."""

    name: str
    levels: Sequence[str]
    reference: int | None = 0


@dataclass(frozen=True)
class Continuous:
    """The distance from a reference value, in a unit that keeps the coefficient of modest size while it is fitted."""

    name: str
    reference: float
    unit: float


Covariate = Factor | Continuous
Term = tuple[Covariate, ...]
"""A main effect, or the interaction of several covariates."""


class Column(NamedTuple):
    """A term, and for each of its covariates the position of a level (None if continuous)."""

    term: Term
    positions: tuple[int | None, ...]

    @property
    def level(self) -> str:
        parts = zip(self.term, self.positions, strict=True)
        return ":".join(part.levels[at or 0] if isinstance(part, Factor) else "per unit" for part, at in parts)

    @property
    def unit(self) -> float:
        """What to divide the fitted coefficient by, to have it in the covariates' own units."""
        return math.prod(part.unit for part in self.term if isinstance(part, Continuous))


@dataclass(frozen=True)
class Design:
    terms: Sequence[Term]

    @cached_property
    def columns(self) -> list[Column]:
        return [Column(term, positions) for term in self.terms for positions in product(*map(_positions, term))]

    def matrix(self, patterns: Table) -> Floats:
        """One row for each pattern, and one column for each of `columns`."""
        matrix = np.ones((len(next(iter(patterns.values()))), len(self.columns)))
        for values, column in zip(matrix.T, self.columns, strict=True):
            for part, position in zip(*column, strict=True):
                given = patterns[part.name]
                values *= given == position if isinstance(part, Factor) else (given - part.reference) / part.unit
        return matrix


def term_name(term: Term) -> str:
    return ":".join(part.name for part in term)


def _positions(covariate: Covariate) -> list[int | None]:
    if isinstance(covariate, Continuous):
        return [None]
    return [position for position in range(len(covariate.levels)) if position != covariate.reference]
