"""UDFs for loss to follow-up. Most arguments are columns of int_survival__loss_cells."""

from collections.abc import Iterator
from typing import Any

from cancer_survival.statistics.arrays import Rows, Table
from cancer_survival.statistics.intervals import interval_sums
from cancer_survival.statistics.loss import description
from cancer_survival.statistics.loss.adjusted import adjusted_estimates
from cancer_survival.statistics.loss.cells import LossCounts
from cancer_survival.statistics.stratum import Options, Stratum
from cancer_survival.udfs.adapter import table_udf
from cancer_survival.udfs.labels import with_label
from cancer_survival.udfs.survival import ESTIMATE_COLUMNS

GROUP = {"factor": "varchar", "level": "varchar"}


def _read(given: dict[str, Any], factors: list[str], cells: Table, exits: Table) -> tuple[Options, LossCounts]:
    options = Options(**given)
    return options, LossCounts.from_tables(factors, cells, exits, options.groups, len(options.end_days))


@table_udf(**ESTIMATE_COLUMNS, **GROUP, actuarial="double", fallback="varchar")
def survival_loss_adjusted_rows(
    given: dict[str, Any], factors: list[str], cells: Table, exits: Table, boundary_sums: Table, partial_sums: Table
) -> Iterator[Rows]:
    options, counts = _read(given, factors, cells, exits)
    stratum = Stratum(options, interval_sums(options, boundary_sums, partial_sums), {})
    return map(with_label, adjusted_estimates(stratum, counts))


@table_udf(
    **GROUP,
    outcome="varchar",
    cases="bigint",
    events="bigint",
    **dict.fromkeys(("share", "odds_ratio", "lower", "upper"), "double"),
    status="varchar",
)
def survival_loss_factor_rows(given: dict[str, Any], factors: list[str], cells: Table, exits: Table) -> list[Rows]:
    return description.by_factor(*_read(given, factors, cells, exits))


@table_udf(
    **GROUP,
    **dict.fromkeys(("start_years", "end_years"), "double"),
    **dict.fromkeys(("at_risk", "deaths", "lost", "withdrawn"), "bigint"),
    **dict.fromkeys(("share_dead", "share_lost"), "double"),
)
def survival_loss_time_rows(given: dict[str, Any], factors: list[str], cells: Table, exits: Table) -> Iterator[Rows]:
    yield description.by_time(*_read(given, factors, cells, exits))
