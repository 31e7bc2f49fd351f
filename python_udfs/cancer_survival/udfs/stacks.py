"""Lays out the rows of several strata so that one numpy call serves them all."""

from typing import Any

import numpy as np

from cancer_survival.statistics.arrays import Ints, Table
from cancer_survival.statistics.intervals import interval_sums
from cancer_survival.statistics.stratum import Options, Stratum


def stack(given: dict[str, Any], strata: Table, boundary_sums: Table, partial_sums: Table, days: Table) -> Stratum:
    options, ids = stacked_options(given, strata)
    return Stratum(options, interval_sums(options, boundary_sums, partial_sums, ids), days, ids)


def stacked_options(options: dict[str, Any], strata: Table) -> tuple[Options, Ints]:
    """The options and ids of a stack. `strata` holds what they do not share: stratum_id and standard_weights."""
    order = np.argsort(strata["stratum_id"])
    if options["standard_weights"] is not None:
        options = {**options, "standard_weights": np.stack(list(strata["standard_weights"][order]))}
    return Options(**options), strata["stratum_id"][order]


def side_by_side(table: Table, order_by: str) -> tuple[Ints, Table]:
    """The strata's ids as a column, and each column of the table with a row for each stratum, padded with NaN."""
    order = np.lexsort((table[order_by], table["stratum_id"]))
    ids, lengths = np.unique(table["stratum_id"], return_counts=True)
    is_filled = np.arange(lengths.max()) < lengths[:, np.newaxis]
    columns = {name: np.full(is_filled.shape, np.nan) for name in table}
    for name, column in columns.items():
        column[is_filled] = table[name][order]
    return ids[:, np.newaxis], columns
