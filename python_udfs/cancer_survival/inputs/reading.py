"""Plans how SQL reads one input: which relations, and which column of each under which name."""

import atexit
import shutil
from pathlib import Path
from typing import Any

from cancer_survival.errors import Refusal
from cancer_survival.inputs.columns import ColumnMap
from cancer_survival.inputs.files import open_files
from cancer_survival.inputs.input_file import InputFile, naming
from cancer_survival.inputs.typed_files import fractional_columns
from cancer_survival.inputs.vocabulary import vocabulary
from cancer_survival.project import target_directory


def files_of(columns: ColumnMap) -> list[InputFile]:
    return open_files(columns.source, columns.expected_headers())


def plan_table(columns: ColumnMap, relation: str, types: dict[str, str]) -> list[dict[str, Any]]:
    """The one part of an input that is in the warehouse."""
    numbers = fractional_columns(list(types.values()))
    found = [_column(columns, name, place, place in numbers) for name, place in columns.positions(list(types)).items()]
    return [{"relation": relation, "width": len(types), "columns": found}]


def plan_files(columns: ColumnMap, headers_only: bool) -> list[dict[str, Any]]:
    """A part for each file of an input."""
    files = files_of(columns)
    parts = [_describe(file, columns) for file in files]
    meaningful = [{column["name"] for column in part["columns"]}.intersection(columns.known) for part in parts]
    for file, names in zip(files, meaningful, strict=True):
        if lacking := set().union(*meaningful) - names:
            raise Refusal(f'{file.path.name}: it has no column "{min(lacking)}", as other files have. Add it.')
    if headers_only:
        return parts
    discard_copies(columns.name)
    atexit.register(shutil.rmtree, _copies(columns.name), ignore_errors=True)
    try:
        for number, (file, part) in enumerate(zip(files, parts, strict=True)):
            with naming(file.path):
                part["relation"] = file.relation(_copies(columns.name) / f"{number}.csv")
    except Refusal:
        discard_copies(columns.name)
        raise
    return parts


def discard_copies(name: str) -> None:
    """Delete the converted copies of an input, which hold patient data."""
    shutil.rmtree(_copies(name), ignore_errors=True)


def _copies(name: str) -> Path:
    return target_directory() / f"survival_{name}_copies"


def _describe(file: InputFile, columns: ColumnMap) -> dict[str, Any]:
    with naming(file.path):
        found = [
            _column(columns, name, place, place in file.numbers, file.value_labels(place))
            | {"decimal_commas": file.decimal_commas and name not in ("patient_id", "tumour_id")}
            for name, place in columns.positions(file.header).items()
        ]
    return {"width": len(file.header), "columns": found, "title": file.title}


def _column(
    columns: ColumnMap, name: str, place: int, is_number: bool, labels: dict[str, str] | None = None
) -> dict[str, Any]:
    is_known = name in columns.known
    meanings: dict[str | None, list[str]] = {}
    for code, meaning in columns.codes(name, labels).items():
        meanings.setdefault(meaning, []).append(code)
    return {
        "name": name,
        "place": place,
        "is_number": is_number,
        "blanks": vocabulary()["blanks"] if is_known else [],
        "meanings": list(meanings.items()),
        "lacks_letter": name == "site" and "site_without_letter" in columns.layout,
    }
