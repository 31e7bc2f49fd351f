"""The built warehouse, as publishing sees it."""

import json
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyConnection

from cancer_survival.config.publishing import Publishing
from cancer_survival.quoting import identifier, literal


class Relation(NamedTuple):
    database: str
    schema: str
    name: str

    def __str__(self) -> str:
        return ".".join(map(identifier, self))


class Column(NamedTuple):
    name: str
    data_type: str


class Descriptions(NamedTuple):
    table: str | None
    columns: dict[str, str]


@dataclass
class Warehouse:
    connection: DuckDBPyConnection
    models: Mapping[str, Relation]
    """Where dbt puts each model, by its name: a registry's project may choose other schemas."""

    def beside_results(self, name: str) -> Relation:
        """The place of a table that dbt does not build."""
        return self.models["survival_estimates"]._replace(name=name)

    def rows(self, query: str, *parameters: object) -> list[dict[str, Any]]:
        result = self.connection.execute(query, parameters)
        names = [column[0] for column in result.description]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]

    def temporary(self, name: str, query: str, *parameters: object) -> Relation:
        self.connection.execute(f"create or replace temporary table {name} as {query}", parameters)
        return Relation("temp", "main", name)

    def stored(self, name: str, table: pa.Table) -> Relation:
        """A temporary table of rows that Python made."""
        self.connection.register("from_python", table)
        try:
            return self.temporary(name, "from from_python")
        finally:
            self.connection.unregister("from_python")

    def columns(self, table: Relation) -> list[Column]:
        return [Column(*row[:2]) for row in self.connection.execute(f"describe {table}").fetchall()]

    @cached_property
    def descriptions(self) -> dict[Relation, Descriptions]:
        """Those of every table. They are read once, as each look at the catalog reads all of it."""
        query = """
            select
                database_name, schema_name, table_name, tables.comment,
                coalesce(map_from_entries(list((column_name, columns.comment)) filter (columns.comment != '')), map {})
            from duckdb_columns() as columns
            join duckdb_tables() as tables using (database_name, schema_name, table_name)
            group by all
        """
        rows = self.connection.execute(query).fetchall()
        return defaultdict(lambda: Descriptions(None, {}), {Relation(*row[:3]): Descriptions(*row[3:]) for row in rows})

    def describe(self, table: Relation, texts: Descriptions) -> None:
        comments = [f"comment on table {table} is {literal(texts.table)}"]
        comments += [
            f"comment on column {table}.{identifier(name)} is {literal(text)}" for name, text in texts.columns.items()
        ]
        self.connection.execute(f"begin; {'; '.join(comments)}; commit")
        self.descriptions[table] = texts

    @cached_property
    def settings(self) -> dict[str, Any]:
        """The checked settings that the results were built with."""
        (row,) = self.rows(f"select settings from {self.models['int_survival__settings']}")
        return dict(json.loads(row["settings"]))

    @property
    def is_demo(self) -> bool:
        return bool(self.rows(f"select is_demo from {self.models['int_survival__settings']}")[0]["is_demo"])

    @cached_property
    def publishing(self) -> Publishing:
        return Publishing.model_validate(self.settings["publishing"])

    @cached_property
    def grouping_variables(self) -> list[str]:
        """The columns of survival_strata that some analysis is grouped by."""
        return list(dict.fromkeys(column for analysis in self.settings["analyses"] for column in analysis["by"]))

    def grouping_columns(self, taken: set[str]) -> dict[str, str]:
        """Each grouping variable's column in a table that has these others."""
        columns = {}
        for name in self.grouping_variables:
            columns[name] = name
            while columns[name] in taken or (columns[name] != name and columns[name] in self.grouping_variables):
                columns[name] += "_group"
        return columns

    @property
    def diagnosed(self) -> str:
        """The column of survival_strata that counts those diagnosed. It gives way to a grouping variable's name."""
        return "cases_diagnosed" if "diagnosed" in self.grouping_variables else "diagnosed"
