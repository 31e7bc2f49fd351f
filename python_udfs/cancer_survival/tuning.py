"""Defaults of Python, the C library and DuckDB that cost a run time. None of them changes a result."""

import atexit
import ctypes
import gc
import sys
from functools import cache

from duckdb import DuckDBPyConnection

M_TRIM_THRESHOLD, M_TOP_PAD, M_MMAP_THRESHOLD = -1, -2, -3  # of glibc's malloc.h
DUCKDB_SETTINGS = {
    # Every method is tried on every column. Our text is labels, which a dictionary packs best, and our numbers have
    # no short decimal form.
    "disabled_compression_methods": "fsst,alp,alprd",
    # Rows are compressed while they are still in the processor's cache.
    "write_buffer_row_group_count": 1,
}


@cache
def tune_process() -> None:
    _spare_the_collector()
    _keep_freed_memory()


def tune_connection(connection: DuckDBPyConnection) -> None:
    """A profile's `settings` come later, and so prevail."""
    for name, value in DUCKDB_SETTINGS.items():
        connection.execute(f"set {name} = '{value}'")


def _spare_the_collector() -> None:
    """dbt's modules last as long as the process, so the garbage collector need not walk them again and again.

    dbt leaves a few thousand small objects behind each model, about 30 MB in a run. These can wait for the exit.
    """
    gc.freeze()
    gc.set_threshold(400_000)
    atexit.register(gc.freeze)


def _keep_freed_memory() -> None:
    """glibc would hand each of numpy's temporary arrays back to the system, which must then clear it again."""
    set_option = getattr(ctypes.CDLL(None), "mallopt", None) if sys.platform == "linux" else None
    if set_option:
        for option, megabytes in ((M_MMAP_THRESHOLD, 32), (M_TRIM_THRESHOLD, 128), (M_TOP_PAD, 32)):
            set_option(option, megabytes << 20)
