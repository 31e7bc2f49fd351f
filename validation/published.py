"""Agreement with the published tables that the tests hold."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from support.textbooks import PRINTED, build_textbooks
from validation.tables import beyond_tolerance, markdown


def compare(folder: Path) -> pd.DataFrame:
    """One row for each printed column, with our largest difference from it."""
    warehouse = build_textbooks(folder)
    return pd.DataFrame(
        {
            "source": printed.source,
            "quantity": printed.quantity,
            "values": len(printed.values),
            "difference": np.abs(np.subtract(printed.computed(warehouse), printed.values)).max(),
            "tolerance": printed.tolerance,
        }
        for printed in PRINTED
    )


def section(folder: Path, replicates: int) -> dict[str, Any]:
    columns = compare(folder)
    return {"published_table": _published_table(columns), "failures": beyond_tolerance(columns)}


def _published_table(columns: pd.DataFrame) -> str:
    rows = (
        (source, "; ".join(group["quantity"]), group["values"].sum(), f"{group['difference'].max():.5f}")
        for source, group in columns.groupby("source", sort=False)
    )
    return markdown(["source", "what", "figures", "largest difference"], rows)
