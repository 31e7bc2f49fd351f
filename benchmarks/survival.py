"""Whole `dbt run`s from CSV files, beside popEpi and relsurv on the same files.

    .venv/bin/python benchmarks/survival.py [--scale 0.1] [--only peers annual]

The registries are simulated. At full scale this takes about twenty minutes on two cores, and 15 GB of disk.
"""

import argparse
import json
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import Measurement, in_own_process, measure, measure_dbt, simulate

REGISTRY = {"sites": 30, "regions": 20, "first_year": 2000, "last_year": 2019, "emigration_rate": 0.003}
FORTY_STRATA = [{"name": "forty", "by": ["sex", "region"]}]
ANNUAL_REPORT = [
    {"name": " and ".join(by), "by": by, "standard": "icss", "years": 10}
    for by in (
        ["site_group", "sex", "region", "diagnosis_period"],
        ["site_group", "sex", "diagnosis_period"],
        ["site_group", "region"],
        ["site_group"],
    )
]
MANY_STRATA = [{"name": "many", "by": ["site_group", "region", "diagnosis_period", "stage", "coin"]}]
PEERS = ("popEpi", "relsurv")
PARTS = ("peers", "growth", "annual", "strata", "national", "demo")
MEMORY_LIMIT = "6GB"  # DuckDB's share of 8 GB; Python and DuckDB's own bookkeeping come on top


@dataclass(frozen=True)
class Run:
    label: str
    patients: int
    measurement: Measurement
    warehouse: Path

    def query(self, sql: str) -> Any:
        return in_own_process(_first_value, self.warehouse, sql)

    def model_seconds(self) -> dict[str, float]:
        results = json.loads((self.warehouse.with_suffix(".target") / "run_results.json").read_text())["results"]
        return {result["unique_id"].rpartition(".")[2]: result["execution_time"] for result in results}


def _first_value(warehouse: Path, sql: str) -> Any:
    import duckdb

    with duckdb.connect(str(warehouse), read_only=True) as connection:
        return connection.execute(sql).fetchall()[0][0]


class Bench:
    def __init__(self, scratch: Path, scale: float) -> None:
        self.scratch, self.scale = scratch, scale
        self.registries: dict[int, dict[str, Any]] = {}
        self.runs: list[Run] = []

    def files(self, patients: int) -> tuple[Path, dict[str, Any]]:
        folder = self.scratch / str(patients)
        if patients not in self.registries:
            self.registries[patients] = simulate(folder, patients=round(patients * self.scale), **REGISTRY)
        return folder, self.registries[patients]

    def ours(self, label: str, patients: int, analyses: Any = FORTY_STRATA, memory_limit: str = "") -> Run:
        """`patients` 0 is the demo. The seeds are loaded beforehand, and dbt's parse is thrown away."""
        variables = {**self.files(patients)[1], "survival_analyses": analyses} if patients else {}
        warehouse = self.scratch / f"run{len(self.runs)}.duckdb"
        measure_dbt(variables, warehouse, "seed")
        shutil.rmtree(warehouse.with_suffix(".target"))
        measurement = measure_dbt(variables, warehouse, "run", memory_limit)
        self.runs.append(Run(label, round(patients * self.scale), measurement, warehouse))
        _row(label, self.runs[-1].patients, measurement)
        return self.runs[-1]

    def peer(self, name: str, patients: int) -> Measurement:
        folder, variables = self.files(patients)
        script = Path(__file__).with_suffix(".R")
        measurement = measure(["Rscript", script, folder, variables["survival_closing_date"], name])
        if measurement.failure:
            sys.exit(f"{name}: {measurement.failure}\n{measurement.output}")
        _row(f"{name}, 40 strata", round(patients * self.scale), measurement)
        return measurement


def _row(label: str, patients: int, result: Measurement) -> None:
    size = f"{patients:,}" if patients else ""
    print(f"| {label} | {size} | {result.seconds:.1f} | {result.gigabytes:.2f} |", flush=True)


def against_peers(bench: Bench, main: Run) -> list[str]:
    small = bench.ours("40 strata", 200_000)
    per_patient = (main.measurement.seconds - small.measurement.seconds) / (main.patients - small.patients)
    findings = []
    for name in PEERS:
        half, full = bench.peer(name, 100_000), bench.peer(name, 200_000)
        theirs = (full.seconds - half.seconds) / (small.patients / 2)
        difference = small.query(
            f"""
            select max(abs(ours.estimate - theirs.estimate))
            from survival_estimates as ours join '{bench.files(200_000)[0] / name}.csv' as theirs using (stratum)
            where method = 'pohar_perme' and years = 5
            """
        )
        findings.append(
            f"{name}: ten times its patients take {main.measurement.seconds / full.seconds:.2f} of its time and "
            f"{main.measurement.gigabytes / full.gigabytes:.2f} of its memory. An added patient costs it "
            f"{1e6 * theirs:.0f} microseconds against {1e6 * per_patient:.1f}, "
            f"{theirs / per_patient:.0f} times as much. "
            f"Five-year Pohar Perme estimates differ by at most {difference:.1e}."
        )
    return findings


def growth(bench: Bench, main: Run) -> list[str]:
    again, large = bench.ours("40 strata, again", 2_000_000), bench.ours("40 strata", 20_000_000)
    difference = again.query(
        f"""
        attach '{main.warehouse}' as first (read_only);
        select max(greatest(abs(a.estimate - b.estimate), abs(a.standard_error - b.standard_error)))
        from survival_estimates as a join first.survival_estimates as b using (stratum, method, standardisation, years)
        """
    )
    return [
        f"Ten times the patients take {large.measurement.seconds / main.measurement.seconds:.1f} times as long.",
        f"Two runs' estimates and standard errors differ by at most {difference:.1e}.",
    ]


def print_shares(runs: list[Run]) -> None:
    """The models that take at least 2% of any of these runs."""
    shares = [{name: s / run.measurement.seconds for name, s in run.model_seconds().items()} for run in runs]
    shown = sorted({name for each in shares for name in each if each[name] >= 0.02}, key=lambda name: -shares[0][name])
    rows = {f"`{name}`": [each[name] for each in shares] for name in shown}
    rows["other models"] = [sum(share for name, share in each.items() if name not in shown) for each in shares]
    rows["dbt's start and parse"] = [1 - sum(each.values()) for each in shares]
    print("\n| share of the time |", *(f"{run.label}, {run.patients:,} |" for run in runs))
    print("| --- |" + " --- |" * len(runs))
    for name, values in rows.items():
        print(f"| {name} |", *(f"{value:.0%} |" for value in values))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--scale", type=float, default=1, help="multiply every number of patients by this")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    arguments = parser.parse_args()
    if "peers" in arguments.only and not shutil.which("Rscript"):
        sys.exit(
            "The peers need R: on Debian, install r-cran-popepi and r-cran-relsurv. Or leave them out with --only."
        )

    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), arguments.scale)
        print("| run | patients | seconds | peak GB |\n| --- | --- | --- | --- |")
        first = bench.ours("40 strata", 2_000_000)
        findings, profiled = [], [first]
        if "peers" in arguments.only:
            findings += against_peers(bench, first)
        if "growth" in arguments.only:
            findings += growth(bench, first)
        if "annual" in arguments.only:
            profiled.append(annual := bench.ours("annual report", 2_000_000, ANNUAL_REPORT))
            findings.append(
                f"The annual report, with {annual.query('select count(*) from survival_strata'):,} strata and "
                f"{annual.query('select count(*) from survival_estimates'):,} estimates, takes "
                f"{annual.measurement.seconds / first.measurement.seconds:.1f} times as long as 40 strata."
            )
        if "strata" in arguments.only:
            profiled.append(bench.ours("19,200 strata", 2_000_000, MANY_STRATA))
        if "national" in arguments.only:
            profiled.append(
                bench.ours(f"40 strata, DuckDB held to {MEMORY_LIMIT}", 40_000_000, memory_limit=MEMORY_LIMIT)
            )
        if "demo" in arguments.only:
            bench.ours("the demo", 0)
        print("", *(f"- {finding}" for finding in findings), sep="\n")
        print_shares(profiled)


if __name__ == "__main__":
    main()
