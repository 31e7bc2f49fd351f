"""Whole-process time and peak memory of a command, for the benchmarks. Linux and macOS only."""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).parents[1]
BYTES_A_UNIT = 1 if sys.platform == "darwin" else 1024  # of ru_maxrss


@dataclass(frozen=True)
class Measurement:
    seconds: float
    cpu_seconds: float
    gigabytes: float
    output: str
    failure: str | None


def measure(
    command: Sequence[str | Path],
    environment: Mapping[str, str] | None = None,
    time_limit: float = 3600,
    folder: Path | None = None,
) -> Measurement:
    """Run a command to its end, or to the time limit.

    Linux counts the caller's own peak towards a child's, so do heavy work, such as simulating, in another process.
    """
    with tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        variables = {**os.environ, **(environment or {})}
        process = subprocess.Popen(command, cwd=folder, env=variables, stdout=output, stderr=output)
        timer = threading.Timer(time_limit, process.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            timer.cancel()
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        failure = None
        if process.returncode:
            failure = f"stopped after {time_limit:g} s" if seconds >= time_limit else f"exit code {process.returncode}"
        output.seek(0)
        gigabytes = usage.ru_maxrss * BYTES_A_UNIT / 1e9
        return Measurement(seconds, usage.ru_utime + usage.ru_stime, gigabytes, output.read(), failure)


def succeeded(result: Measurement) -> Measurement:
    if result.failure:
        sys.exit(f"{result.failure}\n{result.output}")
    return result


def program(name: str) -> Path:
    return Path(sys.executable).with_name(name)


def export_revision(revision: str, folder: Path) -> Path:
    """Another commit's files, compiled as `make setup` compiles ours."""
    folder.mkdir(parents=True)
    archive = subprocess.run(["git", "archive", revision], cwd=PROJECT, check=True, stdout=subprocess.PIPE).stdout
    subprocess.run(["tar", "-x"], cwd=folder, input=archive, check=True)
    compileall.compile_dir(folder / "python_udfs", quiet=1)
    return folder


def code_of(project: Path) -> dict[str, str]:
    """The environment in which Python imports this project's code, whichever is installed."""
    return {"PYTHONPATH": str(project / "python_udfs")}


def measure_dbt(
    variables: Mapping[str, Any], warehouse: Path, verb: str = "build", memory_limit: str = "", project: Path = PROJECT
) -> Measurement:
    """Run a project into a warehouse file, with dbt's working files beside it. The run must succeed."""
    command: list[str | Path] = [program("dbt"), verb, "--quiet"]
    command += ["--project-dir", project, "--profiles-dir", project, "--vars", json.dumps(variables, default=str)]
    command += ["--target-path", warehouse.with_suffix(".target"), "--log-path", warehouse.with_suffix(".logs")]
    environment = {"SURVIVAL_WAREHOUSE": str(warehouse), "SURVIVAL_MEMORY_LIMIT": memory_limit}
    return succeeded(measure(command, environment | code_of(project)))


def measure_refresh(variables: Mapping[str, Any], folder: Path, project: Path = PROJECT) -> Measurement:
    """A first refresh, with its warehouse and `published` in the folder. It must succeed."""
    folder.mkdir()
    command: list[str | Path] = [program("cancer-survival"), "refresh", "--quiet", "--to", folder / "published"]
    paths = {"SURVIVAL_WAREHOUSE": "warehouse.duckdb", "DBT_TARGET_PATH": "target", "DBT_LOG_PATH": "logs"}
    environment = {name: str(folder / path) for name, path in paths.items()} | code_of(project)
    return succeeded(measure([*command, "--vars", json.dumps(variables, default=str)], environment, folder=project))


def in_own_process(function: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def simulate(folder: Path, **scenario: Any) -> dict[str, Any]:
    """Write a simulated registry, and return the vars that read it."""
    return dict(in_own_process(_write_registry, folder, scenario))


def _write_registry(folder: Path, scenario: dict[str, Any]) -> dict[str, Any]:
    from cancer_survival.simulation import Scenario, write_registry

    return write_registry(Scenario(**scenario), folder)
