"""UDFs through which SQL reads the inputs of records, and the gate is worded."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
from duckdb import DuckDBPyConnection

from cancer_survival.errors import Refusal
from cancer_survival.inputs import queries, reading, record_columns
from cancer_survival.inputs.findings import Finding, judge
from cancer_survival.inputs.input_file import InputFile
from cancer_survival.inputs.meanings import column_rows
from cancer_survival.inputs.registry import Registry
from cancer_survival.statistics.arrays import Rows, Table
from cancer_survival.udfs.adapter import macro_udf, table_udf

Inputs = dict[str, Any]
"""The arguments of `Registry.open`, from the macro `input_settings`."""

VALUE_COLUMNS = dict.fromkeys(
    ("written", "text", "meaning", "earliest", "latest", "listed_as", "label", "listed_meaning", "finding", "facts"),
    "varchar",
) | {"records": "bigint", "number": "double", "is_malignant": "boolean"}


@macro_udf
def survival_input_headers(inputs: Inputs, warehouse: DuckDBPyConnection) -> dict[str, Any]:
    """What the inputs' headers show, before any row is read."""
    registry = Registry.open(**inputs)
    incidence = registry.inputs["incidence"]
    return {
        "names": incidence.names,
        "events": incidence.events,
        "duration": next((name for name in ("survival_days", "survival_months") if name in incidence.names), ""),
        "carried": list(incidence.carried),
        "refusals": [finding._asdict() for finding in registry.refusals(warehouse)],
        "warnings": [finding._asdict() for finding in registry.warnings()],
    }


@macro_udf
def survival_input_query(inputs: Inputs, name: str, step: str, tables: dict[str, Any]) -> str:
    """The SQL of one of the steps in inputs/queries.py."""
    try:
        return queries.STEPS[step](Registry.open(**inputs).inputs[name], **tables)
    except Refusal as refusal:
        raise Refusal(f"survival_inputs.{name}: {refusal}") from None


@macro_udf
def survival_may_be_large(inputs: Inputs) -> bool:
    """Whether the incidence input is over 10 MB of files, or a table, whose size is not known."""
    tables = [part.table for part in Registry.open(**inputs).inputs["incidence"].parts]
    return sum(each.path.stat().st_size if isinstance(each, InputFile) else np.inf for each in tables) > 10e6


@macro_udf
def survival_discard_copies(name: str) -> None:
    reading.discard_copies(name)


@macro_udf
def survival_try_filters(filters: dict[str, str], records: str, warehouse: DuckDBPyConnection) -> None:
    if faults := list(record_columns.faulty_filters(warehouse, filters, records)):
        raise Refusal("\n".join(faults))


@table_udf(**VALUE_COLUMNS)
def survival_read_values(found: Table, inputs: str, name: str, field: str, closing_year: int) -> Iterator[Rows]:
    """The meaning of each distinct value of one column, and then its findings. `inputs` is JSON."""
    counts = dict(zip(found["written"].tolist(), map(int, found["records"]), strict=True))
    last_day = int(np.nan_to_num(found["last_day"]).max())
    rows = list(column_rows(Registry.open(**json.loads(inputs)).inputs[name], field, counts, last_day, closing_year))
    yield {column: [row.get(column) for row in rows] for column in VALUE_COLUMNS}


@table_udf(is_refusal="boolean", message="varchar")
def survival_judge(found: Table) -> Iterator[Rows]:
    """What the user is told about the checks' facts, most basic first."""
    rows = zip(found["kind"], found["input"], found["field"], map(json.loads, found["facts"]), strict=True)
    for is_refusal, message in judge(Finding(*row) for row in rows):
        yield {"is_refusal": is_refusal, "message": message}
