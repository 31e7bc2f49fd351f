"""Replaces the published files so that a reader, or a crash, never meets half a file."""

import os
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cancer_survival.errors import Refusal

DATABASE = "survival.duckdb"
WORKBOOK = "survival.xlsx"
REPORT = "report.html"
PARQUET = "parquet"

STAGING = ".staging"
READY = ".ready"
CONTENTS = "contents.txt"
WAITS_SECONDS = (0.1, 0.5, 1, 2, 4, 8)


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """Yield an empty folder, whose files replace the published ones if the block ends without an error."""
    finish_replacing(folder)
    staging = folder / STAGING
    staging.mkdir(parents=True)
    try:
        yield staging
        names = [path.relative_to(staging).as_posix() for path in staging.rglob("*") if path.is_file()]
        (staging / CONTENTS).write_text("\n".join(names), encoding="utf-8")
        for name in (*names, CONTENTS):
            with (staging / name).open("r+b") as file:
                os.fsync(file.fileno())
        staging.replace(folder / READY)  # from here on, an interrupted replacement is finished and not undone
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    finish_replacing(folder)


def finish_replacing(folder: Path) -> None:
    """Move a complete new copy into place, and clear away an incomplete one."""
    shutil.rmtree(folder / STAGING, ignore_errors=True)
    ready = folder / READY
    if (ready / CONTENTS).exists():
        names = (ready / CONTENTS).read_text(encoding="utf-8").splitlines()
        if (ready / DATABASE).exists():
            _replace_database(ready, folder)
        for name in names:
            if (ready / name).exists():
                _replace(ready / name, folder / name)
        for path in (folder / WORKBOOK, *(folder / PARQUET).glob("survival_*.parquet")):
            if path.relative_to(folder).as_posix() not in names:
                path.unlink(missing_ok=True)
        (ready / CONTENTS).unlink()
    shutil.rmtree(ready, ignore_errors=True)


def _replace_database(ready: Path, folder: Path) -> None:
    """The file that readers hold goes first: if it cannot be replaced, the old copy stays whole."""
    try:
        # Left by a reader that wrote to the old file. DuckDB would replay it on the new one.
        (folder / f"{DATABASE}.wal").unlink(missing_ok=True)
        _replace(ready / DATABASE, folder / DATABASE)
    except (Refusal, OSError):
        (ready / CONTENTS).unlink()
        shutil.rmtree(ready, ignore_errors=True)
        raise


def _replace(new: Path, old: Path) -> None:
    """Windows may refuse while a program has the old file open, so wait a little for it."""
    old.parent.mkdir(exist_ok=True)
    for seconds in WAITS_SECONDS:
        try:
            new.replace(old)
            return
        except PermissionError:
            time.sleep(seconds)
    raise Refusal(f"{old} cannot be replaced. Close the program that has it open, or allow writing, and refresh again.")
