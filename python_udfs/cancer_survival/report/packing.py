"""Packs rows into small compressed parts. The page's data.js unpacks a part when a reader first needs it."""

import base64
import gzip
import json
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc


def parts(table: pa.Table) -> Iterator[tuple[str, str]]:
    """The name and the packed rows of each part of a table that is sorted by its column `part`."""
    names = pc.run_end_encode(table["part"].combine_chunks())
    limits = pairwise([0, *names.run_ends.to_pylist()])
    for name, (start, end) in zip(names.values.to_pylist(), limits, strict=True):
        yield str(name), _pack(table.drop_columns("part").slice(start, end - start))


def _pack(rows: pa.Table) -> str:
    text = json.dumps({name: _column(rows[name]) for name in rows.column_names}, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=5, mtime=0)).decode()


def _column(cells: pa.ChunkedArray) -> dict[str, list[Any]]:
    """The distinct values in order, and each row's step through them. A curve's steps are small, and compress well."""
    if pa.types.is_floating(cells.type):
        cells = pc.if_else(pc.is_finite(cells), cells, None)  # JSON has no infinity
    values = cells.unique().sort()
    positions = pc.index_in(cells, values).to_numpy()
    return {"values": values.to_pylist(), "steps": np.diff(positions, prepend=0).tolist()}
