"""One input of records: its files or its table, and what each of its columns is taken for."""

import atexit
import re
import shutil
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from cancer_survival.config.fields import BLANKS, Field
from cancer_survival.errors import Refusal
from cancer_survival.inputs.columns import ColumnMap
from cancer_survival.inputs.dates import MONTH_NUMBERS
from cancer_survival.inputs.files import open_files
from cancer_survival.inputs.input_file import InputFile, naming
from cancer_survival.inputs.readers import key
from cancer_survival.inputs.record_columns import other_columns
from cancer_survival.inputs.typed_files import fractional_columns
from cancer_survival.inputs.values import Column
from cancer_survival.project import target_directory

OWN = Field(type="group")


@dataclass(frozen=True)
class WarehouseTable:
    """An input that is a table or a model. It offers what staging needs of a file."""

    name: str
    types: dict[str, str]
    decimal_commas = False

    @property
    def header(self) -> list[str]:
        return list(self.types)

    @property
    def numbers(self) -> frozenset[int]:
        return fractional_columns(list(self.types.values()))

    @property
    def zoned(self) -> list[int]:
        return [place for place, kind in enumerate(self.types.values()) if kind == "TIMESTAMP WITH TIME ZONE"]

    def may_be_padded(self) -> bool:
        return True

    def value_labels(self, place: int) -> dict[str, str]:
        return {}


@dataclass(frozen=True)
class Part:
    """One file, or the table, with the place of each column under our name."""

    table: InputFile | WarehouseTable
    places: dict[str, int]


@dataclass
class Input:
    columns: ColumnMap
    parts: list[Part] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    """What is wrong with its files and headers. The rest is read nevertheless, so that all is told at once."""
    settings_text: str = ""
    """The settings that name the records' columns, in lower case."""

    @property
    def name(self) -> str:
        return self.columns.name

    @cached_property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for part in self.parts for name in part.places))

    @cached_property
    def events(self) -> list[str]:
        """The events, such as birth, whose date it has in one column or several."""
        dates = (name.removesuffix("_date") for name, known in self.columns.known.items() if known.type == "date")
        return [event for event in dates if f"{event}_date" in self.names or f"{event}_year" in self.names]

    @cached_property
    def carried(self) -> dict[str, str]:
        """The columns that the records carry along: the name there, and the name here."""
        return other_columns(self.names, self.columns.known) if self.name == "incidence" else {}

    @cached_property
    def interpreted(self) -> dict[str, Column]:
        """The columns whose distinct values Python reads: the coded fields, and the groups that are used."""
        known, codes = self.columns.known, self.columns.source.codes
        found = {}
        for name in self.names:
            declared = known.get(name, OWN)
            if declared.type == "date_part" and self._is_used(name):
                found[name] = Column(name, OWN)
            elif name not in known and (name in codes or self._is_used(name)):
                found[name] = Column(name, OWN, codes=codes.get(name, {}), blanks=("",))
            elif name in known and declared.type not in ("identifier", "date", "date_part"):
                found[name] = Column(name, declared, self.columns.in_layout(name), codes.get(name, {}), BLANKS)
        return found

    def labels(self, name: str, part: Part) -> dict[str, str]:
        """The file's own labels for a column's codes, where they can matter."""
        column = self.interpreted.get(name)
        is_wanted = column and name in part.places and (column.codes or column.declared.type != "group")
        return part.table.value_labels(part.places[name]) if is_wanted else {}

    def renumbered(self) -> list[str]:
        """The identifiers and parts of dates whose labels say something else than their codes, which are used."""

        def differs(code: str, label: str) -> bool:
            said = [key(number) for number in re.findall(r"\d+", label)] or [
                str(MONTH_NUMBERS.get(label.lower(), code))
            ]
            return code not in said

        return [
            name
            for name, declared in self.columns.known.items()
            if declared.type in ("identifier", "date_part")
            and any(
                differs(*pair)
                for part in self.parts
                if name in part.places
                for pair in part.table.value_labels(part.places[name]).items()
            )
        ]

    def relations(self) -> list[str]:
        """SQL for the rows of each part. Files that DuckDB cannot read as they are get a copy."""
        discard_copies(self.name)
        atexit.register(shutil.rmtree, _copies(self.name), ignore_errors=True)
        try:
            return [_relation(part.table, _copies(self.name) / f"{n}.csv") for n, part in enumerate(self.parts)]
        except Refusal:
            discard_copies(self.name)
            raise

    def _is_used(self, name: str) -> bool:
        is_named = re.search(rf"(?<![^\W_]){re.escape(name)}(?!\w)", self.settings_text)
        return self.name == "incidence" and (name == "region" or bool(is_named))


def open_input(columns: ColumnMap, table: WarehouseTable | None = None, settings_text: str = "") -> Input:
    """Read the headers of an input's files, or take those of its table. With neither, it has no parts."""
    found = Input(columns, settings_text=settings_text)
    try:
        files = open_files(columns.source, columns.expected_headers()) if columns.source.file else []
    except Refusal as refusal:
        found.problems.append(str(refusal))
        return found
    for each in [table] if table else files:
        places, problems = columns.match(each.header)
        found.problems += [_prefix(each) + problem for problem in problems]
        found.parts += [Part(each, places)] if places else []
    meaningful = {name for part in found.parts for name in part.places if name in columns.known}
    for part in found.parts:
        if lacking := [name for name in meaningful - part.places.keys() if not columns.in_layout(name).is_lenient]:
            found.problems.append(
                f'{_prefix(part.table)}it has no column "{min(lacking)}", as other files have. Add it.'
            )
    return found


def discard_copies(name: str) -> None:
    """Delete the converted copies of an input, which hold patient data."""
    shutil.rmtree(_copies(name), ignore_errors=True)


def _copies(name: str) -> Path:
    return target_directory() / f"survival_{name}_copies"


def _prefix(table: InputFile | WarehouseTable) -> str:
    return f"{table.path.name}: " if isinstance(table, InputFile) else ""


def _relation(table: InputFile | WarehouseTable, copy: Path) -> str:
    if isinstance(table, WarehouseTable):
        return table.name
    with naming(table.path):
        return table.relation(copy)
