"""Runs this package, its last release and its peers on simulated registries, and prints a row for each run."""

import json
import shutil
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from measure import PROJECT, Measurement, export_revision, in_own_process, measure, measure_dbt, simulate, succeeded

REGISTRY = {"sites": 30, "regions": 20, "first_year": 2000, "last_year": 2019, "emigration_rate": 0.003}
FORTY_STRATA = [{"name": "forty", "by": ["sex", "region"]}]


@dataclass(frozen=True)
class Job:
    """A project's first run, with a cold parse, or else a peer's run of the forty strata."""

    label: str
    patients: int
    analyses: Any = field(default_factory=lambda: FORTY_STRATA, compare=False)
    memory_limit: str = ""
    project: Path = PROJECT
    peer: str = ""


@dataclass(frozen=True)
class Run:
    label: str
    patients: int
    measurement: Measurement
    results: Path
    model_seconds: dict[str, float]

    def query(self, sql: str) -> Any:
        return in_own_process(_first_value, self.results, sql)


def _first_run(
    variables: dict[str, Any], warehouse: Path, memory_limit: str, project: Path
) -> tuple[Measurement, Path, dict[str, float]]:
    target = warehouse.with_suffix(".target")
    warehouse.unlink(missing_ok=True)
    if project != PROJECT:  # a release may need its seeds loaded
        measure_dbt(variables, warehouse, "seed", project=project)
    shutil.rmtree(target, ignore_errors=True)
    measurement = measure_dbt(variables, warehouse, "run", memory_limit, project)
    results = json.loads((target / "run_results.json").read_text())["results"]
    return measurement, warehouse, {each["unique_id"].rpartition(".")[2]: each["execution_time"] for each in results}


def _first_value(warehouse: Path, sql: str) -> Any:
    import duckdb

    with duckdb.connect(str(warehouse), read_only=True) as connection:
        return connection.execute(sql).fetchall()[0][0]


class Bench:
    def __init__(self, scratch: Path, scale: float, revision: str, tries: int) -> None:
        self.scratch, self.scale, self.revision, self.tries = scratch, scale, revision, tries
        self.registries: dict[int, dict[str, Any]] = {}
        self.runs: dict[Job, Run] = {}
        self.profiled: list[Run] = []

    @cached_property
    def release(self) -> Path:
        return export_revision(self.revision, self.scratch / "release")

    def files(self, patients: int) -> tuple[Path, dict[str, Any]]:
        folder = self.scratch / str(patients)
        if patients not in self.registries:
            self.registries[patients] = simulate(folder, patients=round(patients * self.scale), **REGISTRY)
        return folder, self.registries[patients]

    def variables(self, job: Job) -> dict[str, Any]:
        return {**self.files(job.patients)[1], "survival_analyses": job.analyses}

    def fastest(self, *jobs: Job) -> list[Run]:
        """The jobs take turns, so that a busy minute slows all. The fastest try counts, as noise only adds time."""
        new = [job for job in jobs if job not in self.runs]
        rounds = [[self._run(job, number) for number, job in enumerate(new, len(self.runs))] for _ in range(self.tries)]
        for job, tries in zip(new, zip(*rounds, strict=True), strict=True):
            self.runs[job] = run = min(tries, key=lambda run: run.measurement.seconds)
            print_row(run.label, run.patients, run.measurement)
        return [self.runs[job] for job in jobs]

    def beside_release(self, job: Job) -> list[Run]:
        """Our run, and then the release's."""
        return self.fastest(job, replace(job, label=f"{job.label}, at {self.revision}", project=self.release))

    def _run(self, job: Job, number: int) -> Run:
        folder, variables = self.files(job.patients)
        size, warehouse = round(job.patients * self.scale), self.scratch / f"run{number}.duckdb"
        if job.peer:
            script = Path(__file__).with_name("survival.R")
            measurement = succeeded(measure(["Rscript", script, folder, variables["survival_closing_date"], job.peer]))
            return Run(job.label, size, measurement, folder / f"{job.peer}.csv", {})
        return Run(job.label, size, *_first_run(self.variables(job), warehouse, job.memory_limit, job.project))


def print_row(label: str, patients: int, result: Measurement) -> None:
    size = f"{patients:,}" if patients else ""
    print(
        f"| {label} | {size} | {result.seconds:.1f} | {result.cpu_seconds:.1f} | {result.gigabytes:.2f} |", flush=True
    )


def print_shares(runs: list[Run]) -> None:
    """The models that take at least 2% of any of these runs' time in models. Two may be built at once."""
    shares = [{name: s / sum(run.model_seconds.values()) for name, s in run.model_seconds.items()} for run in runs]
    shown = sorted({name for each in shares for name in each if each[name] >= 0.02}, key=lambda name: -shares[0][name])
    rows = {f"`{name}`": [each[name] for each in shares] for name in shown}
    rows["other models"] = [sum(share for name, share in each.items() if name not in shown) for each in shares]
    print("\n| share of the models' time |", *(f"{run.label}, {run.patients:,} |" for run in runs))
    print("| --- |" + " --- |" * len(runs))
    for name, values in rows.items():
        print(f"| {name} |", *(f"{value:.0%} |" for value in values))
