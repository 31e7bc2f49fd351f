"""Reads a DuckDB file as any client would, without the package's UDFs."""

from functools import cache
from pathlib import Path

import duckdb

from cancer_survival.quoting import identifier, literal

# To attach a file takes a third of the time that a DuckDB of its own needs to start.
_client = cache(duckdb.connect)


def query(database, sql, *parameters):
    name = identifier(Path(database).stem)
    with _client().cursor() as cursor:
        cursor.execute(f"attach {literal(database)} as {name} (read_only); use {name}")
        try:
            return cursor.execute(sql, parameters).df()
        finally:
            cursor.execute(f"use memory; detach {name}")
