"""Matches an input's headers to our column names, and its codes to ours."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from typing import Any

from cancer_survival.config.base import refuse_repeats
from cancer_survival.config.sources import RecordSource
from cancer_survival.errors import Refusal, did_you_mean
from cancer_survival.inputs.vocabulary import layouts, vocabulary

MAX_COLUMNS = 2000
DATE_PARTS = ("date", "year", "month", "day")


def loose(header: str) -> str:
    """A header without the differences that do not matter: letter case, spaces and underscores."""
    return re.sub(r"[\s_-]+", "", header.lower())


@dataclass(frozen=True)
class ColumnMap:
    """What the settings, the layout and the vocabulary say about one input's columns."""

    name: str
    source: RecordSource

    @cached_property
    def _input(self) -> dict[str, Any]:
        return dict(vocabulary()["inputs"][self.name])

    @cached_property
    def layout(self) -> dict[str, Any]:
        return dict(layouts().get(self.source.layout or "", {"columns": {}, "codes": {}}))

    @cached_property
    def known(self) -> list[str]:
        """The columns that have a meaning in this input."""
        dates = [f"{event}_{part}" for event in self._input["dates"] for part in DATE_PARTS]
        required = [name for group in self._input["required"] for name in group]
        return list(dict.fromkeys([*required, *dates, *self._input["optional"]]))

    def expected_headers(self) -> frozenset[str]:
        """Headers by which the header row is told from a title."""
        mapped = [theirs for theirs in self.source.columns.values() if theirs]
        return frozenset([*mapped, *(header for name in self.known for header in self._spellings(name))])

    def positions(self, header: list[str]) -> dict[str, int]:
        """Our name for each column, with its place in the header."""
        if len(header) > MAX_COLUMNS:
            raise Refusal(f"it has over {MAX_COLUMNS:,} columns. Export those that you need.")
        names = [" ".join(cell.lower().split()) or f"column_{place + 1}" for place, cell in enumerate(header)]
        found = {ours: _find(theirs, names, ours) for ours, theirs in self.source.columns.items() if theirs}
        taken = {place for ours, place in found.items() if ours in self.known}
        for ours in self.known:
            if ours not in self.source.columns:
                matches = (place for spelling in self._spellings(ours) for place in _matches(spelling, names))
                if (place := next((place for place in matches if place not in taken), None)) is not None:
                    found[ours] = place
        self._check(found, names)
        for place, name in enumerate(names):
            if place not in found.values() and self.source.columns.get(name, name):
                found[_unused(name, [*found, *self.known])] = place
        for name in self.source.codes.keys() - found.keys():
            raise Refusal(f'codes: there is no column "{name}". {did_you_mean(name, found)}')
        return found

    def codes(self, column: str, labels: dict[str, str] | None = None) -> dict[str, str | None]:
        """Each code of a column, in lower case, with its meaning.

        The user's codes outrank the layout's, those the file's own value labels, and those ours.
        """
        given = {code.strip().lower(): meaning for code, meaning in self.source.codes.get(column, {}).items()}
        if column not in self.known:
            return given
        standard = vocabulary()["codes"].get(column, {})
        ours = {code: meaning for meaning, codes in standard.items() for code in (meaning, *codes)}
        for code, meaning in given.items():
            if meaning and column in vocabulary()["closed"] and meaning.lower() not in ours:
                raise Refusal(
                    f'codes.{column}: "{meaning}" is not one of our codes, which come after the colon. '
                    f"{did_you_mean(meaning, standard)}"
                )
            given[code] = meaning and ours.get(meaning.lower(), meaning)
        if column == "sex" and any(code.isdigit() and given[code] in standard for code in given):
            # Beside the user's {0: male}, 1 cannot be taken for male.
            ours = {code: meaning for code, meaning in ours.items() if not code.isdigit()}
        labelled = {
            code.lower(): (ours | given).get(label.strip().lower(), label)
            for code, label in (labels or {}).items()
            if standard and column != "behaviour"
        }
        codes: dict[str, str | None] = ours | labelled | self.layout["codes"].get(column, {}) | given
        numbers = {code: meaning for code, meaning in codes.items() if code.isdecimal() and standard}
        return {form.format(int(code)): numbers[code] for code in numbers for form in ("{}", "{:02}", "{}.0")} | codes

    def _spellings(self, ours: str) -> list[str]:
        return [*self.layout["columns"].get(ours, []), ours, *vocabulary()["synonyms"].get(ours, [])]

    def _check(self, found: dict[str, int], names: list[str]) -> None:
        try:
            refuse_repeats(names, "in one letter case or another, the column")
        except ValueError as error:
            raise Refusal(str(error) if _is_header(names) else NO_HEADER) from None
        absent = [name for name in self.known if name not in found]
        for ours in self.source.columns.keys() - self.known:
            if near := get_close_matches(ours, absent, n=1, cutoff=0.88):
                raise Refusal(f'columns: "{ours}" is not one of our columns. Did you mean "{near[0]}"?')
        for group in self._input["required"]:
            if found.keys().isdisjoint(group):
                wanted = " or ".join(f'"{name}"' for name in group if not name.endswith("_year"))
                free = [name for place, name in enumerate(names) if place not in found.values()]
                raise Refusal(
                    f"it has no column {wanted}. Name yours with columns: {{{group[0]}: your header}}, or give a "
                    f"layout. {_offer(group[0], free, names)}"
                )


NO_HEADER = "Its first row looks like data. Add a header row."


def _matches(header: str, names: list[str]) -> list[int]:
    exact = [place for place, name in enumerate(names) if name == header.strip().lower()]
    return exact or [place for place, name in enumerate(names) if loose(name) == loose(header)]


def _find(theirs: str, names: list[str], ours: str) -> int:
    if places := _matches(theirs, names):
        return places[0]
    if _matches(ours, names):
        raise Refusal(f'columns.{ours}: it has no column "{theirs}". Our name comes first, and yours after the colon.')
    raise Refusal(f'columns.{ours}: it has no column "{theirs}". {_offer(theirs, names, names)}')


def _is_header(names: list[str]) -> bool:
    """Whether a row is safe to show. A patient's row always holds a date or a year."""
    return not any(re.search(r"^\W*\d|\d{4}", name) for name in names)


def _offer(name: str, candidates: list[str], names: list[str]) -> str:
    if _is_header(names):
        return did_you_mean(name, candidates[:100]) if candidates else ""
    return "" if any(loose(cell) in ("sex", "age", "patientid") for cell in names) else NO_HEADER


def _unused(name: str, taken: list[str]) -> str:
    """A column whose name we use for something else is kept, with input_ before it."""
    while name in taken:
        name = f"input_{name}"
    return name
