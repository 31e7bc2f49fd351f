"""Chooses which further counts of records to hide, so that no hidden one follows from those that are shown.

The counts are those of survival_exclusions, and the rounded ones of survival_data_quality with its totals. For each
hidden count we look for a *change* to the records that alters it, such as moving one record to another region, and
that a reader would not see. Rounding nearly always leaves one. If not, we hide the counts in which it would be seen.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import product

from cancer_survival.config.publishing import Publishing

ALL = "all"
Row = tuple[str, ...]
"""A row of the quality table by its site, period and any region. The empty row stands for the table of exclusions."""
Figure = tuple[Row, str]
Change = dict[Figure, int]

# Each share's count, and the count that it is a share of.
WHOLES = {
    **dict.fromkeys(("faulty", "death_certificate_only", "microscopically_verified"), "records"),
    **dict.fromkeys(("lost", "imputed", "zero_follow_up", "implausibly_old"), "included"),
}
UNLISTED = "autopsy_only"  # no column has it: it is what the other reasons leave of the records
# The quality counts that a record is in, by its reason. A reason that is not listed is a fault.
COUNTED_IN = {
    **{reason: ("records", reason) for reason in ("included", "death_certificate_only", UNLISTED)},
    **dict.fromkeys(("not_confirmed", "duplicate", "not_malignant", "diagnosed_after_closing"), ()),
}
FAULT = ("records", "faulty")
MARKS = [name for name in WHOLES if name not in ("faulty", *COUNTED_IN)]  # these change nothing else about a record
PUBLIC_COUNTS = ("records", "included", "microscopically_verified", "death_certificate_only", "lost")

CELLS_TRIED = 12
PATIENCE = 30  # after so many changes, one that hides no large total will do
# The cost of hiding a count is ten times more for each `all` in its row. These are on the same scale.
DOUBTFUL = 90  # most hidden counts are small, so a reader would doubt a change that makes one zero or large
OUT_OF_PUBLIC = 10**4
RULED_OUT = 10**6


def nearest(count: int, multiple: int) -> int:
    return multiple * int(count / multiple + 0.5) if multiple else count


@dataclass
class Complements:
    counts: dict[Figure, int]
    limits: Publishing
    has_sites: bool
    hidden: set[Figure] = field(default_factory=set)
    not_public: set[Figure] = field(default_factory=set)
    """What survival_public_quality, which the staff copy also has, must leave out."""
    _waiting: list[tuple[int, Figure]] = field(default_factory=list)

    def hide(self, small: set[Figure]) -> None:
        """Hide these, and all that they would follow from. That a count is zero may still follow."""
        altered: set[Figure] = set()
        for figure in small:
            self._hide(figure)
        while self._waiting:
            _, figure = heapq.heappop(self._waiting)
            if figure not in altered and self.counts[figure]:
                change = self._cheapest(figure)
                altered |= change.keys()
                for each, step in change.items():
                    if each in self.counts and self._would_show(each, step):
                        self._hide(each)
                    if each in self.counts and self._would_show_in_public(each, step):
                        self.not_public.add(each)

    def _hide(self, figure: Figure) -> None:
        row, name = figure
        if figure not in self.hidden:
            self.hidden.add(figure)
            heapq.heappush(self._waiting, (-_weight(row), figure))  # totals first, as their changes alter the most
            for part, whole in WHOLES.items():  # a share would give its whole back
                if row and whole == name and self.counts.get((row, part)):
                    self._hide((row, part))

    def _cheapest(self, figure: Figure) -> Change:
        best: Change = {}
        lowest = math.inf
        for tried, change in enumerate(self._changes(figure)):
            if figure in change and (cost := self._cost(change, lowest)) < lowest:
                best, lowest = change, cost
            if lowest == 0 or (tried >= PATIENCE and lowest <= DOUBTFUL):
                break
        return best

    def _cost(self, change: Change, limit: float) -> float:
        cost = 0.0
        for figure, step in change.items():
            if figure in self.counts and (cost := cost + self._cost_in(figure, step)) >= limit:
                break
        return cost

    def _cost_in(self, figure: Figure, step: int) -> float:
        (row, name), before = figure, self.counts[figure]
        after = before + step
        is_too_many = name in MARKS and after > self.counts[row, WHOLES[name]]
        if after < (name == "records" or not row) or is_too_many:  # a row has a record, or it would not be there
            return math.inf
        if row and name == UNLISTED:
            return 0
        if self._row_note(figure, before) != self._row_note(figure, after):
            return RULED_OUT
        if figure not in self.not_public and self._would_show_in_public(figure, step):
            return OUT_OF_PUBLIC
        is_to_hide = figure not in self.hidden and self._would_show(figure, step)
        hiding = _weight(row) * (4 if name in WHOLES.values() else 1) * is_to_hide
        return hiding + DOUBTFUL * (self._size(before) != self._size(after))

    def _would_show(self, figure: Figure, step: int) -> bool:
        (row, name), count, multiple = figure, self.counts[figure], self.limits.minimum_count
        is_blurred = nearest(count, multiple) == nearest(count + step, multiple)
        return not row or not (name == UNLISTED or (is_blurred and self._size(count) == self._size(count + step)))

    def _size(self, count: int) -> str:
        return "none" if count == 0 else "small" if count < self.limits.minimum_count else "large"

    def _would_show_in_public(self, figure: Figure, step: int) -> bool:
        (row, name), count, multiple = figure, self.counts[figure], self.limits.public.round_to
        is_public = bool(row) and name in PUBLIC_COUNTS and set(row[self.has_sites :]) <= {ALL}
        return is_public and nearest(count, multiple) != nearest(count + step, multiple)

    def _row_note(self, figure: Figure, count: int) -> bool:
        """Whether the count would make its row's note say that it is small."""
        row, name = figure
        return name == "records" and count < self.limits.minimum_cases if row else count < self.limits.minimum_count

    def _changes(self, figure: Figure) -> Iterator[Change]:
        """In one cell, a record or mark comes or goes, or a reason becomes another. A neighbour may do the reverse."""
        row, name = figure
        if row:
            kinds = [name] if name in MARKS else [each for each in self._reasons if name in _counted_in(each)]
        else:
            kinds, row, name = (
                [name],
                (ALL,) * max(len(each) for each, _ in self.counts),
                (_counted_in(name) or FAULT)[-1],
            )
        cells = heapq.nlargest(CELLS_TRIED, self._cells[row], key=lambda cell: self.counts.get((cell, name), 0))
        exchanges = [(cell, kind, other) for kind in kinds for other in self._alternatives(kind) for cell in cells]
        for exchange in exchanges:
            yield from _both_ways(_exchange(*exchange))
        for cell, kind, other in exchanges:
            if figure[0] and {kind, other} <= {None, *MARKS, *self._unlike}:
                for neighbour in self._neighbours(cell):
                    yield from _both_ways(_exchange(cell, kind, other), _exchange(neighbour, other, kind))

    def _alternatives(self, kind: str) -> list[str | None]:
        """No record that is left out becomes an included one: the analyses tell how many those are."""
        reasons = [each for each in self._reasons if each not in (kind, "included")]
        return [None] if kind in (*MARKS, "included") else [None, *reasons]

    def _neighbours(self, cell: Row) -> list[Row]:
        """A few of the cells that differ from this in one label."""
        lines = (row for row in _totals(cell) if row.count(ALL) == 1)
        return [each for row in lines for each in self._cells[row][:CELLS_TRIED] if each != cell]

    @cached_property
    def _reasons(self) -> list[str]:
        return [name for row, name in self.counts if not row]

    @cached_property
    def _unlike(self) -> set[str]:
        """One reason of each sort that the quality table tells apart."""
        return set({_counted_in(reason): reason for reason in self._reasons if _counted_in(reason)}.values())

    @cached_property
    def _cells(self) -> dict[Row, list[Row]]:
        """The rows without `all` that each row adds up."""
        cells = defaultdict(list)
        for cell in sorted({row for row, _ in self.counts if row and ALL not in row}):
            for total in _totals(cell):
                cells[total].append(cell)
        return cells


@cache
def _totals(cell: Row) -> tuple[Row, ...]:
    """A row without `all`, and every total that holds it."""
    return tuple(product(*((label, ALL) for label in cell)))


def _counted_in(reason: str) -> tuple[str, ...]:
    return COUNTED_IN.get(reason, FAULT)


def _weight(row: Row) -> int:
    return int(10 ** (row.count(ALL) if row else 3))


def _exchange(cell: Row, old: str | None, new: str | None) -> list[tuple[Figure, int]]:
    """What it does to the counts if a cell loses one of a kind, and gains one of another."""
    steps: list[tuple[Figure, int]] = []
    for kind, step in ((old, -1), (new, 1)):
        if kind:
            names, reason = ((kind,), []) if kind in MARKS else (_counted_in(kind), [((), kind)])
            steps += [(figure, step) for figure in (*product(_totals(cell), names), *reason)]
    return steps


def _both_ways(*exchanges: list[tuple[Figure, int]]) -> Iterator[Change]:
    steps: dict[Figure, int] = {}
    for exchange in exchanges:
        for figure, step in exchange:
            steps[figure] = steps.get(figure, 0) + step
    for sign in (1, -1):
        yield {figure: sign * step for figure, step in steps.items() if step}
