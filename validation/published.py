"""Agreement with the published tables that the tests hold."""

from pathlib import Path

import numpy as np
import pandas as pd

from support.textbooks import PRINTED, build_textbooks


def compare(folder: Path) -> pd.DataFrame:
    """One row for each printed column, with our largest difference from it."""
    warehouse = build_textbooks(folder, select="+survival_life_table +survival_quantiles")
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
