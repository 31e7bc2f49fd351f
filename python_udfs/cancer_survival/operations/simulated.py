"""Simulated files carry a checksum beside them, so that a refresh knows them from a registry's own."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from cancer_survival.errors import Refusal
from cancer_survival.operations.fingerprints import file_digest

if TYPE_CHECKING:
    from cancer_survival.simulation import Scenario

MARK = "simulated.sha256"
INPUTS = ("incidence", "deaths", "contacts", "life_table")


def is_simulated(incidence: Path) -> bool:
    """Whether the file is still the one that the simulator wrote."""
    mark = incidence.with_name(MARK)
    return mark.is_file() and incidence.is_file() and mark.read_bytes()[:64] == file_digest(incidence).encode()


def write_simulated(
    scenario: "Scenario", folder: Path, file_format: Literal["csv", "parquet"] = "csv"
) -> dict[str, Any]:
    """Write a registry and its mark; return the dbt vars that read it."""
    from cancer_survival.simulation import write_registry  # a refresh needs only `is_simulated`

    present = [path for name in INPUTS for path in folder.glob(f"{name}.{file_format}")]
    incidence = folder / f"incidence.{file_format}"
    if present and not is_simulated(incidence):
        raise Refusal(f"{present[0]} exists, and may be a registry's own file. Name another folder.")
    variables = write_registry(scenario, folder, file_format)
    (folder / MARK).write_text(f"{file_digest(incidence)}  {incidence.name}\n", encoding="utf-8")
    return variables
