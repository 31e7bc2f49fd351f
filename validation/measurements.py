"""Runs every measurement, each in a folder of its own."""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from validation import peers, published, studies, widths


def run_job(name: str, job: Callable[[Path], Any]) -> Any:
    with TemporaryDirectory() as folder:
        result = job(Path(folder))
    print(f"done: {name}", flush=True)
    return result


def measure(replicates: int) -> dict[str, Any]:
    """Two jobs at a time, because the statistics of one build keep to one core."""
    jobs: dict[str, Callable[[Path], Any]] = {
        **{name: partial(studies.run_study, name=name, replicates=replicates) for name in studies.STUDIES},
        "peers": peers.agreement,
        "widths": widths.width_effects,
        "published": published.compare,
    }
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        return dict(zip(jobs, pool.map(run_job, jobs, jobs.values()), strict=True))
