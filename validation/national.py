"""Indices, trends, prevalence, standardised risks and merged age groups against known truths."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cancer_survival.simulation import Scenario, simulate
from cancer_survival.simulation.truth import true_net_survival
from cancer_survival.statistics.arrays import DAYS_A_YEAR
from validation.tables import COVERAGE_BAND, bias_and_coverage, markdown
from validation.truth import ICSS1, YEARS, Cells
from validation.warehouse import build_tables

MIXED = {"patients": 3000, "seed": 18, "sites": 3, "stages": 3, "last_year": 2013, "closing_date": "2019-12-31"}
COLON = {"patients": 1000, "seed": 19, "sites": 1, "stages": 3, "first_year": 2010}
FIRST_YEARS = (2005, 2008, 2011)
LOSS_RATE = 0.05
SIZES = (50, 100, 300)
STANDARDISED = {"standard": "icss1", "interval_months": 3, "methods": "pohar_perme", "at_years": 5}
MERGED = STANDARDISED | {"merge_age_groups_below": 10}
NET = "method = 'pohar_perme' and standardisation = 'direct' and years = 5"
ENOUGH_REPLICATES = 1000
SHOWN_ONLY = ("apart", "merged")  # these rows show where the normal approximation gives out

Measured = Iterator[tuple[str, pd.DataFrame, Any]]
"""Each measure's name, its rows with `estimate`, `lower` and `upper`, and the truth."""


def section(folder: Path, replicates: int) -> dict[str, Any]:
    rows, failures = [], []
    for name, found, truth in (*_over_time(folder / "mixed", replicates), *_colon(folder / "colon", 2 * replicates)):
        known = found.assign(truth=truth).dropna(subset="estimate")
        # A count's bias is relative to its truth.
        bias = (known["estimate"] - known["truth"]).mean() / (known["truth"].mean() if "alive" in found else 1)
        coverage = known["truth"].between(known["lower"], known["upper"]).mean()
        cell = bias_and_coverage({"bias": bias, "coverage": coverage})
        rows.append([name, f"{known['truth'].mean():.4g}", f"{100 * len(known) / len(found):.0f}", cell])
        is_held = replicates >= ENOUGH_REPLICATES and not name.endswith(SHOWN_ONLY)
        if is_held and not COVERAGE_BAND[0] <= 100 * coverage <= COVERAGE_BAND[1]:
            failures.append(f"{name}: coverage is {coverage:.1%}")
    table = markdown(["", "truth", "% with a value", "bias / coverage"], rows)
    return {"table": table, "mixed": MIXED, "colon": COLON, "loss_rate": LOSS_RATE, "failures": failures}


def _standardised_net(cases: pd.DataFrame) -> float:
    groups = np.digitize(cases["age"], ICSS1.index[1:])
    return true_net_survival(cases, 5, (ICSS1.to_numpy() / np.bincount(groups))[groups])


def _over_time(folder: Path, replicates: int) -> Measured:
    """Ever fewer late stages make survival rise at each site, and ever fewer lung cancers change the mix."""
    scenario = Scenario(**MIXED, replicates=replicates)
    registry = simulate(scenario)
    cases = registry.cases.assign(period=lambda c: np.digitize(c["diagnosis_date"].dt.year, FIRST_YEARS[1:]))
    kept = 1 - 0.2 * cases["period"] * ((cases["stage"] == 3) + 0.5 * (cases["site"] == "C34"))
    cases = cases[np.random.default_rng(scenario.seed).random(len(cases)) < kept]
    periods = [[f"{year}-01-01", f"{year + 2}-12-31"] for year in FIRST_YEARS]
    settings = {
        "closing_date": scenario.closing,
        "analyses": [{"name": "cells", "by": ["replicate", "site"], "periods": periods, **MERGED}],
        "indices": [{"name": "mix", "analysis": "cells", "over": ["site"]}],
    }
    inputs = registry.inputs() | {"incidence": registry.incidence.loc[cases.index]}
    warehouse = build_tables(folder, inputs, settings, ["estimates", "indices", "trends"])

    truth = pd.Series({key: _standardised_net(own) for key, own in cases.groupby(["period", "site"], observed=True)})
    index = truth.unstack() @ cases["site"].astype(str).value_counts(normalize=True)
    latest = warehouse.query(f"from survival_indices where {NET} and stratum like '%period={FIRST_YEARS[-1]}%'")
    yield "index", latest, index.iloc[-1]
    trends = warehouse.query(f"select *, change_per_year as estimate from survival_trends where {NET}")
    for name, found, series in (
        ("trend of the index", trends[trends["index_name"].notna()], index),
        ("trend of one site", trends[trends["stratum"].str.endswith("C18")], truth.unstack()["C18"]),
    ):
        yield name, found, np.polyfit(FIRST_YEARS, series, 1)[0]


def _colon(folder: Path, replicates: int) -> Measured:
    """The losses are drawn here, so that the fate of the lost is known."""
    scenario = Scenario(**COLON, replicates=replicates)
    registry = simulate(scenario)
    cases, numbers = registry.cases, np.arange(len(registry.cases))
    days = np.random.default_rng(scenario.seed).exponential(DAYS_A_YEAR / LOSS_RATE, len(cases)).round()
    losses = cases.assign(contact_date=cases["diagnosis_date"] + pd.to_timedelta(days.clip(max=10**4), "D"))
    losses = losses.loc[losses["contact_date"] < cases["exit_date"], ["patient_id", "contact_date"]]
    samples = {f"of_{n}": np.where(numbers < n * replicates, numbers // n, -1) for n in SIZES}
    inputs = {"incidence": registry.incidence.assign(**samples), "contacts": losses.assign(vital_status="lost")}
    analyses = [{"name": "risks", "by": ["replicate"], "standardised_risks": True, **MERGED}]
    for n in SIZES:
        sample = {"by": [f"of_{n}"], "where": f"of_{n} != '-1'"}
        analyses += [
            {"name": f"{n} patients, {k}", **sample, **v} for k, v in (("apart", STANDARDISED), ("merged", MERGED))
        ]
    prevalence = [{"name": "living", "date": scenario.closing, "years": [1, 5, 10], "by": ["replicate"]}]
    settings = {"closing_date": scenario.closing, "analyses": analyses, "prevalence": prevalence}
    warehouse = build_tables(
        folder, registry.inputs() | inputs, settings, ["estimates", "prevalence", "standardised_risks"]
    )

    for years in (1, 5, 10):
        is_living = (cases["exit"] == "alive") & (cases["diagnosis_date"].dt.year > scenario.last_year - years)
        found = warehouse.query(
            "from survival_prevalence where years = ? order by (levels ->> 'replicate')::int", years
        )
        yield (
            f"prevalence, {years} year{'s' * (years > 1)}",
            found,
            is_living.groupby(cases["replicate"]).sum().to_numpy(),
        )

    curves = {name: ICSS1.to_numpy() @ each[1:-1] for name, each in Cells.of(registry).estimands("complete").items()}
    query = "from survival_standardised_risks where years = 5 and method = ? and measure = ? and cause = ?"
    for method in ("life_table", "cause_of_death"):
        for cause in ("cancer", "other"):
            yield (
                f"standardised risk, {cause}, {method}",
                warehouse.query(query, method, "probability", cause),
                curves[cause][-1],
            )
        found = warehouse.query(query, method, "years_lost", "cancer")
        yield f"standardised years lost, {method}", found, np.trapezoid(curves["cancer"], YEARS)
    for analysis in analyses[1:]:
        name = str(analysis["name"])
        yield name, warehouse.query(f"from survival_estimates where {NET} and analysis = ?", name), curves["net"][-1]
