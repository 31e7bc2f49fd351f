"""The new DuckDB file, while it is being written."""

from collections import ChainMap
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

import duckdb
import yaml

from cancer_survival.publishing.large_groups import create_large_groups
from cancer_survival.publishing.rules import Rule
from cancer_survival.publishing.safe_breaks import create_safe_breaks
from cancer_survival.publishing.suppression import Suppression
from cancer_survival.publishing.warehouse import Descriptions, Relation, Warehouse
from cancer_survival.quoting import literal

ALIAS = "survival_published_copy"
ROWS_A_SLICE = 8 * 122_880  # whole row groups of DuckDB's


@dataclass
class Copy:
    warehouse: Warehouse

    def table(self, name: str) -> Relation:
        return Relation(ALIAS, "main", name)

    def add(
        self,
        name: str,
        query: str,
        *parameters: object,
        sources: Sequence[Relation] = (),
        texts: Mapping[str, str] | None = None,
    ) -> None:
        """Store a query as it is. `texts` describe the columns that have no other description."""
        self.warehouse.connection.execute(f"create table {self.table(name)} as {query}", parameters)
        describe(self.warehouse, self.table(name), sources, texts)

    def add_in_slices(self, name: str, query: Callable[[str], str], sources: Sequence[Relation]) -> None:
        """Store a query that keeps the order of the first source's rows. To sort them all at once takes gigabytes.

        The query is given a condition on `source.rowid`, and must treat each row by itself.
        """
        slices = self.warehouse.rows(f"""
            select min(rowid) as first, max(rowid) as last from {sources[0]}
            group by rowid // {ROWS_A_SLICE} order by first
        """)
        first, *others = [f"source.rowid between {each['first']} and {each['last']}" for each in slices] or ["true"]
        self.add(name, query(first), sources=sources)
        for rows in others:
            self.warehouse.connection.execute(f"insert into {self.table(name)} {query(rows)}")

    def add_suppressed(self, name: str, source: Relation, rule: Rule, described_by: Sequence[Relation] = ()) -> None:
        sources = [source, *described_by]
        if rule.parts_of is None:
            self.add_in_slices(name, partial(self.suppressing, source, rule), sources)
        else:  # the parts of a total are judged together
            self.add(name, self.suppressing(source, rule), sources=sources)

    def suppressing(self, source: Relation, rule: Rule, rows: str = "true") -> str:
        """The query that applies a rule to a table, or to those of its rows that meet a condition."""
        columns, limits = self.warehouse.columns(source), self.warehouse.publishing
        return Suppression(source, columns, rule, limits, self.safe_breaks, self.large_groups).query(rows)

    @cached_property
    def safe_breaks(self) -> Relation:
        return create_safe_breaks(self.warehouse)

    @cached_property
    def large_groups(self) -> Relation:
        return create_large_groups(self.warehouse)


@contextmanager
def new_copy(warehouse: Warehouse, path: Path) -> Iterator[Copy]:
    """An empty copy, which gets its table of columns when the block ends."""
    warehouse.connection.execute(f"attach {literal(path)} as {ALIAS} (storage_version 'v1.0.0')")
    try:
        copy = Copy(warehouse)
        yield copy
        _add_columns(copy)
        warehouse.connection.execute(f"checkpoint {ALIAS}")
    finally:
        with suppress(duckdb.Error):  # after a failed write; the first error says more
            warehouse.connection.execute(f"detach {ALIAS}")


def describe(
    warehouse: Warehouse, table: Relation, sources: Sequence[Relation], others: Mapping[str, str] | None = None
) -> None:
    """Store descriptions: those of descriptions.yml, or else those of the first source that has the column."""
    own = _descriptions().get(table.name, {})
    given = [warehouse.descriptions[source] for source in sources]
    texts = ChainMap(
        own.get("columns", {}), _descriptions()["marks"], *(each.columns for each in given), dict(others or {})
    )
    columns = {column.name: texts[column.name] for column in warehouse.columns(table) if column.name in texts}
    warehouse.describe(table, Descriptions(own.get("description") or given[0].table, columns))


@cache
def _descriptions() -> dict[str, Any]:
    return dict(yaml.safe_load(Path(__file__).with_name("descriptions.yml").read_bytes()))


def _add_columns(copy: Copy) -> None:
    query = f"""
        select
            table_name, tables.comment as table_description, column_index::integer as position, column_name, data_type,
            columns.comment as description
        from duckdb_columns() as columns join duckdb_tables() as tables using (database_name, schema_name, table_name)
        where database_name = '{ALIAS}'
        order by table_name, position
    """
    copy.add("survival_columns", f"{query} limit 0")  # first empty, so that it describes itself too
    copy.warehouse.connection.execute(f"insert into {copy.table('survival_columns')} {query}")
