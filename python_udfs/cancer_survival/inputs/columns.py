"""Matches an input's headers to our column names."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property, lru_cache
from itertools import chain

from cancer_survival.config.base import refuse_repeats
from cancer_survival.config.fields import AS_USUAL, REQUIRED, Field, InLayout, fields_of
from cancer_survival.config.sources import RecordSource
from cancer_survival.errors import did_you_mean

MAX_COLUMNS = 2000


@lru_cache(4 * MAX_COLUMNS)
def loose(header: str) -> str:
    """A header without the differences that do not matter: letter case, spaces and underscores."""
    return re.sub(r"[\s_-]+", "", header.lower())


@dataclass(frozen=True)
class ColumnMap:
    """What the settings, the layout and the declared fields say about one input's headers."""

    name: str
    source: RecordSource
    is_linked: bool = False
    """Whether there are deaths or contacts to link to its patients."""

    @cached_property
    def known(self) -> dict[str, Field]:
        return fields_of(self.name)

    def expected_headers(self) -> frozenset[str]:
        """Headers by which the header row is told from a title."""
        mapped = [theirs for theirs in self.source.columns.values() if theirs]
        return frozenset([*mapped, *chain.from_iterable(self._spellings.values())])

    def match(self, header: list[str]) -> tuple[dict[str, int], list[str]]:
        """Our name for each column with its place in the header, and all that is wrong."""
        if len(header) > MAX_COLUMNS:
            return {}, [f"it has over {MAX_COLUMNS:,} columns. Export those that you need."]
        names = [" ".join(cell.lower().split()) or f"column_{place + 1}" for place, cell in enumerate(header)]
        try:
            refuse_repeats(names, "in one letter case or another, the column")
        except ValueError as error:
            return {}, [str(error) if is_header(names) else NO_HEADER]

        mapped = {ours: (theirs, _matches(theirs, names)) for ours, theirs in self.source.columns.items() if theirs}
        found = {ours: places[0] for ours, (_, places) in mapped.items() if places}
        problems = [_not_found(ours, theirs, names) for ours, (theirs, places) in mapped.items() if not places]
        for ours in self.known:
            if ours not in self.source.columns:
                taken = {place for name, place in found.items() if name in self.known}
                matches = (place for spelling in self._spellings[ours] for place in _matches(spelling, names))
                if (place := next((place for place in matches if place not in taken), None)) is not None:
                    found[ours] = place
        problems += self._lacking(found, names)

        used = {place for ours, place in found.items() if not self.in_layout(ours).is_lenient or names[place] == ours}
        for place, name in enumerate(names):
            if place not in used and self.source.columns.get(name, name):
                found[_unused(name, [*found, *self.known])] = place
        for name in sorted(self.source.codes.keys() - found.keys() - mapped.keys()):
            problems.append(f'codes: there is no column "{name}". {_offer(name, list(found), names)}')
        return found, list(dict.fromkeys(problems))

    def in_layout(self, ours: str) -> InLayout:
        """What the layout says of a column. One that the user has named is meant, and so never lenient."""
        layout = self.known[ours].in_layout(self.source.layout) if ours in self.known else AS_USUAL
        return layout.model_copy(update={"is_lenient": False}) if ours in self.source.columns else layout

    def overlooked(self, names: list[str]) -> Iterator[tuple[str, str]]:
        """Each field that could leave records out and was not found, with a column of `names` that looks like it."""
        others = {loose(name.replace(".", "")): name for name in names if name not in self.known}
        for ours, declared in self.known.items():
            if declared.excludes and ours not in (*names, *self.source.columns):
                like = others.keys() & map(loose, declared.every_header(ours))
                yield from ((ours, others[header]) for header in sorted(like)[:1])

    @cached_property
    def _spellings(self) -> dict[str, list[str]]:
        return {ours: [*self.in_layout(ours).headers, ours, *field.headers] for ours, field in self.known.items()}

    def _lacking(self, found: dict[str, int], names: list[str]) -> Iterator[str]:
        absent = [name for name in self.known if name not in found]
        for ours in sorted(self.source.columns.keys() - self.known.keys()):
            if near := get_close_matches(ours, absent, n=1, cutoff=0.88):
                yield f'columns: "{ours}" is not one of our columns. Did you mean "{near[0]}"?'
        free = [name for place, name in enumerate(names) if place not in found.values()]
        for group in REQUIRED[self.name] + [["patient_id"]] * self.is_linked:
            if found.keys().isdisjoint(group) and not any(self.source.columns.get(name) for name in group):
                wanted = " or ".join(f'"{name}"' for name in group if not name.endswith("_year"))
                usual = [(ours, name) for ours in group for name in free if is_usual(name, self.known[ours])]
                ours, theirs = usual[0] if usual else (group[0], "your header")
                offer = "" if usual else _offer(ours, free, names)
                fix = f"Name yours with columns: {{{ours}: {theirs}}}, or give a layout."
                yield NO_HEADER if offer == NO_HEADER else f"it has no column {wanted}. {fix} {offer}".strip()


def is_usual(header: str, field: Field) -> bool:
    return loose(header) in map(loose, field.usual_headers)


NO_HEADER = "Its first row looks like data. Add a header row."


def _matches(header: str, names: list[str]) -> list[int]:
    exact = [place for place, name in enumerate(names) if name == header.strip().lower()]
    return exact or [place for place, name in enumerate(names) if loose(name) == loose(header)]


def _not_found(ours: str, theirs: str, names: list[str]) -> str:
    advice = (
        "Our name comes first, and yours after the colon." if _matches(ours, names) else _offer(theirs, names, names)
    )
    return f'columns.{ours}: it has no column "{theirs}". {advice}'


def is_header(names: list[str]) -> bool:
    """Whether a row is safe to show. A patient's row always holds a date or a year."""
    return not any(re.search(r"^\W*\d|\d{4}", name) for name in names)


def _offer(name: str, candidates: list[str], names: list[str]) -> str:
    if is_header(names):
        return did_you_mean(name, candidates[:100]) if candidates else ""
    return "" if any(loose(cell) in ("sex", "age", "patientid") for cell in names) else NO_HEADER


def _unused(name: str, taken: list[str]) -> str:
    """A column whose name we use for something else is kept, with input_ before it."""
    while name in taken:
        name = f"input_{name}"
    return name
