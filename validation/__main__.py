"""Measures everything, and writes docs/validation.md."""

import argparse
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from validation import page, peers, published, studies, widths

PAGE = Path(__file__).parents[1] / "docs" / "validation.md"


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


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m validation", description=__doc__)
    parser.add_argument("--replicates", type=int, default=1000, help="simulated registries in each study; at least 2")
    replicates = parser.parse_args().replicates
    if replicates < 2:
        parser.error("--replicates must be at least 2")
    peers.require_r()
    results = measure(replicates)
    PAGE.write_text(page.render(results, replicates), encoding="utf-8")
    print(f"wrote {PAGE}")
    for rows in (results["published"], results["peers"][0]):
        if len(beyond := rows[rows["difference"] > rows["tolerance"]]):
            raise SystemExit(f"These differences are beyond their tolerance:\n{beyond.to_string()}")


if __name__ == "__main__":
    main()
