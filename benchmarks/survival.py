"""Whole runs from CSV files, beside a trivial dbt project, the last release, popEpi and relsurv.

    .venv/bin/python benchmarks/survival.py [--only overhead annual] [--scale 0.1]

The registries are simulated. `--only targets` gives the table of targets, in about 40 minutes on two cores.
All the parts take over an hour, 30 GB of disk and, for popEpi, 20 GB of memory.
"""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median

from bench import Bench, Job, Run, print_row, print_shares
from drawing import CHROMIUM, drawing_seconds
from measure import PROJECT, Measurement, code_of, measure, measure_refresh, program, succeeded
from overhead import measure_overhead

ANNUAL_REPORT = [
    {"name": " and ".join(by), "by": by, "standard": "icss", "years": 10}
    for by in (
        ["site_group", "sex", "region", "diagnosis_period"],
        ["site_group", "sex", "diagnosis_period"],
        ["site_group", "region"],
        ["site_group"],
    )
]
BRIEF_REPORT = [each | {"methods": ["pohar_perme"], "at_years": [1, 5, 10]} for each in ANNUAL_REPORT]
MANY_STRATA = [{"name": "many", "by": ["site_group", "region", "diagnosis_period", "stage", "coin"]}]
MEMORY_LIMIT = "6GB"  # DuckDB's share of 8 GB; Python and DuckDB's own bookkeeping come on top
FORTY = "40 strata"


@dataclass(frozen=True)
class Finding:
    subject: str
    value: str
    target: str = ""


def overhead(bench: Bench, options: argparse.Namespace) -> Iterator[Finding]:
    runs = measure_overhead(bench.scratch / "overhead", options.repeats)
    for label, each in runs.items():
        print_row(label, 0, sorted(each, key=lambda run: run.seconds)[len(each) // 2])
    trivial, idle, ours, misspelt = runs.values()

    def over_trivial(others: list[Measurement]) -> str:
        """Each run is set against its neighbour in time."""
        ratios = [other.seconds / base.seconds for other, base in zip(others, trivial, strict=True)]
        return f"{median(ratios):.2f} (rounds from {min(ratios):.2f} to {max(ratios):.2f})"

    yield Finding("warm `dbt run` of the `init` project, over the trivial project's", over_trivial(ours), "2.0")
    yield Finding("the same for as many models that do nothing", over_trivial(idle))
    yield Finding("`refresh` reporting a misspelt setting, over the trivial run", over_trivial(misspelt), "0.5")


def added_cost(small: Run, large: Run) -> float:
    """Microseconds for each added patient."""
    return 1e6 * (large.measurement.seconds - small.measurement.seconds) / (large.patients - small.patients)


def against_peer(name: str, target: str, bench: Bench, options: argparse.Namespace) -> Iterator[Finding]:
    """The target is for the widest span. popEpi's cost grows with the patients, so a narrow one is shown too."""
    sizes = sorted({100_000, 200_000, options.peer_patients if target else 200_000})
    peers = [Job(f"{name}, {FORTY}", size, peer=name) for size in sizes]
    small, large, first, *others = bench.fastest(Job(FORTY, 100_000), Job(FORTY, options.patients), *peers)
    for other in others:
        ours, theirs = added_cost(small, large), added_cost(first, other)
        subject = f"each added patient, {name}'s cost up to {other.patients:,} over ours"
        costs = f"{theirs / ours:.0f} ({theirs:.0f} against {ours:.1f} microseconds)"
        yield Finding(subject, costs, target if other is others[-1] else "")
    difference = small.query(
        f"""
        select max(abs(ours.estimate - theirs.estimate))
        from survival_estimates as ours join '{first.results}' as theirs using (stratum)
        where method = 'pohar_perme' and years = 5
        """
    )
    yield Finding(f"largest difference from {name} in five-year Pohar Perme survival", f"{difference:.1e}")


def annual_job(options: argparse.Namespace) -> Job:
    return Job("annual report", options.annual_patients, ANNUAL_REPORT)


def annual(bench: Bench, options: argparse.Namespace) -> Iterator[Finding]:
    ours, released = bench.beside_release(annual_job(options))
    bench.profiled.append(ours)
    now, before = ours.measurement, released.measurement
    yield Finding(f"the annual report's time, over {bench.revision}'s", f"{now.seconds / before.seconds:.2f}", "0.5")
    yield Finding("the same for its peak memory", f"{now.gigabytes / before.gigabytes:.2f}", "1.0")
    (brief,) = bench.fastest(Job("annual report, one method at three times", options.annual_patients, BRIEF_REPORT))
    ratio = brief.measurement.seconds / before.seconds
    yield Finding("the time with `methods` and `at_years`, over the same", f"{ratio:.2f}")
    sizes = (f"{ours.query(f'select count(*) from survival_{name}'):,} {name}" for name in ("strata", "estimates"))
    yield Finding("the annual report's size", ", ".join(sizes))


def report(bench: Bench, options: argparse.Namespace) -> Iterator[Finding]:
    """One try of each."""
    job, folder = annual_job(options), bench.scratch / "refresh"
    ours = measure_refresh(bench.variables(job), folder)
    released = measure_refresh(bench.variables(job), bench.scratch / "released refresh", bench.release)
    writing = succeeded(measure([program("cancer-survival"), "report"], folder=folder))
    rows = {"a whole refresh": ours, f"a whole refresh, at {bench.revision}": released, "report.html alone": writing}
    for label, each in rows.items():
        print_row(f"{job.label}, {label}", round(job.patients * bench.scale), each)
    yield Finding(f"a whole refresh's time, over {bench.revision}'s", f"{ours.seconds / released.seconds:.2f}")
    yield Finding("the same for its peak memory", f"{ours.gigabytes / released.gigabytes:.2f}", "1.0")
    page = folder / "published/report.html"
    yield Finding("its report.html, in MB", f"{page.stat().st_size / 1e6:.0f}")
    yield Finding("processor seconds for Chromium to draw that", f"{drawing_seconds(page):.1f}")


def memory(bench: Bench, options: argparse.Namespace) -> Iterator[Finding]:
    ours, released = bench.beside_release(Job(FORTY, options.patients))
    bench.profiled.append(ours)
    ratio = ours.measurement.gigabytes / released.measurement.gigabytes
    yield Finding(f"peak memory for {ours.patients:,} patients, over {bench.revision}'s", f"{ratio:.2f}", "1.0")


def growth(bench: Bench, options: argparse.Namespace) -> Iterator[Finding]:
    patients = options.patients
    first, again, large = bench.fastest(
        Job(FORTY, patients), Job(f"{FORTY}, again", patients), Job(FORTY, 5 * patients)
    )
    ratio = large.measurement.seconds / first.measurement.seconds
    yield Finding("five times the patients, over the first run's time", f"{ratio:.1f}")
    difference = again.query(
        f"""
        attach '{first.results}' as first (read_only);
        select max(greatest(abs(a.estimate - b.estimate), abs(a.standard_error - b.standard_error)))
        from survival_estimates as a join first.survival_estimates as b using (stratum, method, standardisation, years)
        """
    )
    yield Finding("largest difference between two runs' estimates or standard errors", f"{difference:.1e}")


def strata(bench: Bench, options: argparse.Namespace) -> Iterator[Finding]:
    (run,) = bench.fastest(Job("many strata", options.annual_patients, MANY_STRATA))
    bench.profiled.append(run)
    yield Finding("the number of many strata", f"{run.query('select count(*) from survival_strata'):,}")


def national(bench: Bench, _options: argparse.Namespace) -> Iterator[Finding]:
    (run,) = bench.fastest(Job(f"{FORTY}, DuckDB held to {MEMORY_LIMIT}", 40_000_000, memory_limit=MEMORY_LIMIT))
    bench.profiled.append(run)
    yield Finding(f"peak GB for {run.patients:,} patients", f"{run.measurement.gigabytes:.2f}", "8")


def tests(bench: Bench, _options: argparse.Namespace) -> Iterator[Finding]:
    command: list[str | Path] = [program("pytest"), "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]
    ours = succeeded(measure(command, folder=PROJECT))
    print_row("the tests", 0, ours)
    released = succeeded(measure(command, code_of(bench.release), folder=bench.release))
    print_row(f"the tests, at {bench.revision}", 0, released)
    yield Finding(f"the tests' time, over {bench.revision}'s", f"{ours.seconds / released.seconds:.2f}", "1.0")


PARTS: dict[str, Callable[[Bench, argparse.Namespace], Iterator[Finding]]] = {
    "overhead": overhead,
    "popEpi": partial(against_peer, "popEpi", "at least 60"),
    "annual": annual,
    "memory": memory,
    "tests": tests,
    "report": report,
    "relsurv": partial(against_peer, "relsurv", ""),
    "growth": growth,
    "strata": strata,
    "national": national,
}
TARGETS = ("overhead", "popEpi", "annual", "memory", "tests")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=["targets", *PARTS], default=PARTS)
    parser.add_argument("--patients", type=int, default=4_000_000, help="of the large run with 40 strata")
    parser.add_argument("--annual-patients", type=int, default=2_000_000, help="of the runs with many strata")
    parser.add_argument("--peer-patients", type=int, default=1_000_000, help="of popEpi's largest run: 20 GB a million")
    parser.add_argument("--scale", type=float, default=1, help="multiply every number of patients by this")
    parser.add_argument("--repeats", type=int, default=15, help="of the overhead's runs, of which the median counts")
    parser.add_argument("--tries", type=int, default=2, help="of the other runs, of which the fastest counts")
    parser.add_argument("--revision", default="0bae0e5", help="the commit to compare with")
    options = parser.parse_args()
    chosen = {*options.only, *(TARGETS if "targets" in options.only else ())}
    if chosen & {"popEpi", "relsurv"} and not shutil.which("Rscript"):
        sys.exit(
            "The peers need R: on Debian, install r-cran-popepi and r-cran-relsurv. Or leave them out with --only."
        )
    if chosen & {"tests", "report"} and not CHROMIUM:
        sys.exit("`tests` and `report` need a browser: on Debian, install chromium. Or leave them out with --only.")

    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.scale, options.revision, options.tries)
        print("| run | patients | seconds | CPU seconds | peak GB |\n| --- | --- | --- | --- | --- |")
        findings = [finding for name, part in PARTS.items() if name in chosen for finding in part(bench, options)]
        print("\n| | measured | target (at most, unless it says otherwise) |\n| --- | --- | --- |")
        for finding in findings:
            print(f"| {finding.subject} | {finding.value} | {finding.target} |")
        if bench.profiled:
            print_shares(bench.profiled)


if __name__ == "__main__":
    main()
