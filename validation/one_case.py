"""How often sound registries trip the note `one case dominates` at several thresholds, and the notes on deaths."""

from pathlib import Path
from typing import Any

import numpy as np

from cancer_survival.config.reliability import Reliability
from cancer_survival.simulation import Scenario, simulate
from cancer_survival.statistics.intervals import interval_sums
from cancer_survival.statistics.stratum import Options
from cancer_survival.statistics.symptoms import dominant_share
from validation.tables import markdown
from validation.warehouse import build_tables

SCENARIO = Scenario(patients=300_000, seed=17, sites=1, stages=3, first_year=2000)
SIZES = (200, 1000, 5000)
YEARS = (5, 10, 15)
THRESHOLDS = (0.03, Reliability().maximum_share_one_case, 0.1)
MONTHS = 3
SUMS = ("int_survival__boundary_sums", "int_survival__partial_sums")


def section(folder: Path, replicates: int) -> dict[str, Any]:
    inputs = simulate(SCENARIO).inputs()
    inputs["incidence"] = inputs["incidence"].assign(**{f"of_{n}": np.arange(SCENARIO.patients) // n for n in SIZES})
    # With the same columns in `by`, the analyses share one pass.
    analyses = [
        {"name": str(n), "by": [f"of_{m}" for m in SIZES if m >= n], "years": YEARS[-1], "interval_months": MONTHS}
        for n in SIZES
    ]
    warehouse = build_tables(folder, inputs, {"closing_date": SCENARIO.closing, "analyses": analyses}, ["estimates"])
    rows = []
    for size in SIZES:
        strata = warehouse.query("select stratum_id, options from int_survival__strata where analysis = ?", str(size))
        ids = np.sort(strata["stratum_id"].to_numpy())
        found = (warehouse.query(f"from {name} where stratum_id between {ids[0]} and {ids[-1]}") for name in SUMS)
        boundary_rows, partial_rows = (
            {str(name): column.to_numpy() for name, column in each.items()} for each in found
        )
        options = Options(**strata["options"][0])
        sums = interval_sums(options, boundary_rows, partial_rows, ids)
        shares = dominant_share(sums.total())
        largest = [shares[:, : 12 * years // MONTHS].max(axis=1) for years in YEARS]
        cells = (" / ".join(f"{100 * np.mean(each > limit):.0f}" for limit in THRESHOLDS) for each in largest)
        rows.append([f"{size:,}", f"{len(shares):,}", *cells])
    table_text = markdown(["patients", "registries", *(f"{years} years" for years in YEARS)], rows)
    others = warehouse.query(
        """
        select count(distinct stratum) filter (where regexp_matches(reliability_note, 'fewer deaths|do not match'))
            / count(distinct stratum) as share
        from survival_estimates where years <= 10 group by analysis
        """
    )
    return {"scenario": SCENARIO, "thresholds": THRESHOLDS, "table": table_text, "others": others["share"].max()}
