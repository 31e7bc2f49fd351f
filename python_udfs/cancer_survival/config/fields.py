"""The input columns that have a meaning, as declared in fields.yml."""

from functools import cache
from importlib.resources import files
from typing import Literal

import yaml
from pydantic import BaseModel, ConfigDict

RECORD_INPUTS = ("incidence", "deaths", "contacts")

# An input must have one column of each group. Incidence needs patient_id only to link the others.
REQUIRED = {
    "incidence": [["sex"], ["diagnosis_date", "diagnosis_year"], ["birth_date", "birth_year", "age"]],
    "deaths": [["patient_id"], ["death_date", "death_year"]],
    "contacts": [["patient_id"], ["contact_date", "contact_year"], ["vital_status"]],
}

# What statistical packages and spreadsheets write for no value.
BLANKS = ("", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "None", "NaN", "nan", "NaT", "<NA>", "\\N", ".", "-")


class Declaration(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)


class InLayout(Declaration):
    """A field in a standard case file."""

    headers: list[str] = []
    codes: dict[str, str] = {}
    lacks_letter: bool = False
    """Whether a site may be written 187 for C18.7."""
    is_lenient: bool = False
    """Whether the column also stays under its own header, and cannot stop a run: settings may rely on both."""


AS_USUAL = InLayout()


class Field(Declaration):
    inputs: list[str] = ["incidence"]
    type: Literal[
        "words", "identifier", "date", "date_part", "group", "age", "days", "months", "sequence", "site", "morphology",
        "cause",
    ] = "words"  # fmt: skip
    """How a value is read if none of the words and patterns fits: see inputs/readers.py."""
    headers: list[str] = []
    """Other headers that can only mean this field."""
    usual_headers: list[str] = []
    """Headers that probably mean it. They are offered to the user, never assumed."""
    words: dict[str, list[str]] = {}
    """Each meaning, with the other ways to write it in lower case."""
    patterns: dict[str, str] = {}
    """Regular expressions for longer labels. The first that is found gives the meaning, or `unclear` for none."""
    plain: list[str] = []
    """Meanings that decide nothing, so that the records keep such a value as it was written."""
    is_closed: bool = False
    """Whether a value that is not understood stops the run. Otherwise there is a warning."""
    excludes: bool = False
    """Whether it can leave a record out, so that the user is warned if a column that looks like it goes unused."""
    otherwise: str = ""
    """What the user is told about records whose value is not understood."""
    wanted: str = ""
    """What to translate such a value into, where the words do not say it all."""
    is_lenient: bool = False
    """As for a layout, but in every file."""
    layouts: dict[str, InLayout] = {}

    def every_header(self, name: str) -> list[str]:
        """Certain or not, and in any layout."""
        of_layouts = (header for layout in self.layouts.values() for header in layout.headers)
        return [name, *self.headers, *self.usual_headers, *of_layouts]

    def in_layout(self, layout: str | None) -> InLayout:
        declared = self.layouts.get(layout or "", AS_USUAL)
        return declared.model_copy(update={"is_lenient": True}) if self.is_lenient else declared


@cache
def all_fields() -> dict[str, Field]:
    text = (files("cancer_survival.config") / "fields.yml").read_text(encoding="utf-8")
    declared = yaml.load(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    return {name: Field.model_validate(field) for name, field in declared.items()}


def fields_of(input_name: str) -> dict[str, Field]:
    return {name: field for name, field in all_fields().items() if input_name in field.inputs}


def layouts() -> list[str]:
    return sorted({layout for field in all_fields().values() for layout in field.layouts})
