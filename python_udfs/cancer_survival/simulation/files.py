"""Writes a simulated registry, a chunk at a time so that memory does not grow with its size."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any, Literal

import pandas as pd
import pyarrow as pa
from pyarrow import csv, parquet

from cancer_survival.simulation.registry import simulate_in_chunks
from cancer_survival.simulation.scenario import Scenario
from cancer_survival.simulation.truth import true_net_survival

TRUTH_GROUPS: list[list[str]] = [[], ["site"], ["site", "sex"], ["site", "stage"]]
TRUTH_YEARS = range(1, 11)
RISK_COLUMNS = ["site", "sex", "stage", "hazard_ratio", "years_since_first_primary"]


def write_registry(scenario: Scenario, folder: Path, file_format: Literal["csv", "parquet"] = "csv") -> dict[str, Any]:
    """Write the inputs and true_net_survival.csv; return the dbt vars that read them."""
    folder.mkdir(parents=True, exist_ok=True)
    inputs: dict[str, dict[str, Any]] = {}
    writers, risks = {}, []
    with ExitStack() as stack:
        for chunk in simulate_in_chunks(scenario):
            for name, frame in chunk.inputs().items():
                if name == "life_table" and name in writers:
                    continue
                table = _to_arrow(frame)
                if name not in writers:
                    path = folder.resolve() / f"{name}.{file_format}"
                    inputs[name] = {"file": str(path)}
                    writers[name] = stack.enter_context(_open(path, table.schema))
                writers[name].write_table(table)
            first_primaries = chunk.cases.loc[chunk.cases["tumour_id"] == 1, RISK_COLUMNS]
            risks.append(first_primaries.groupby(RISK_COLUMNS, observed=True).size())
    counts = pd.concat(risks).groupby(RISK_COLUMNS, observed=True).sum().reset_index(name="patients")
    _truth_table(counts).to_csv(folder / "true_net_survival.csv", index=False)
    if scenario.life_table_by_region:
        inputs["life_table"]["keys"] = ["region"]
    return {"survival_closing_date": scenario.closing.isoformat(), "survival_inputs": inputs}


def _to_arrow(frame: pd.DataFrame) -> pa.Table:
    table = pa.Table.from_pandas(frame, preserve_index=False)
    return table.cast(
        pa.schema((f.name, pa.date32() if pa.types.is_timestamp(f.type) else f.type) for f in table.schema)
    )


def _open(path: Path, schema: pa.Schema) -> Any:
    if path.suffix == ".parquet":
        return parquet.ParquetWriter(path, schema)
    return csv.CSVWriter(str(path), schema, write_options=csv.WriteOptions(quoting_style="none", quoting_header="none"))


def _truth_table(counts: pd.DataFrame) -> pd.DataFrame:
    """True net survival from the first primary: of all patients, and by site, alone or with sex or stage."""
    return pd.DataFrame(
        {"site": "all", "sex": "all", "stage": "all"}
        | dict(zip(columns, levels, strict=False))
        | {"years": years, "patients": group["patients"].sum()}
        | {"net_survival": true_net_survival(group, years, group["patients"])}
        for columns in TRUTH_GROUPS
        for levels, group in (counts.groupby(columns, observed=True) if columns else [((), counts)])
        for years in TRUTH_YEARS
    )
