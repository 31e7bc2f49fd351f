"""Simulated files carry a checksum beside them, so that a refresh knows them from a registry's own."""

from pathlib import Path
from typing import Any, Literal

from cancer_survival.operations.fingerprints import SIMULATED_MARK, file_digest
from cancer_survival.simulation import Scenario, write_registry


def write_simulated(scenario: Scenario, folder: Path, file_format: Literal["csv", "parquet"] = "csv") -> dict[str, Any]:
    """Write a registry and its mark; return the dbt vars that read it."""
    variables = write_registry(scenario, folder, file_format)
    incidence = Path(variables["survival_inputs"]["incidence"]["file"])
    (folder / SIMULATED_MARK).write_text(f"{file_digest(incidence)}  {incidence.name}\n", encoding="utf-8")
    return variables
