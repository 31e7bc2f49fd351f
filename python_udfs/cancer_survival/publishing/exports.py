"""The other forms of the published copy. Each is made from its DuckDB file alone, so suppression holds in all."""

from collections.abc import Callable
from pathlib import Path

import duckdb

from cancer_survival.config.publishing import Publishing
from cancer_survival.publishing import folder
from cancer_survival.quoting import identifier, literal
from cancer_survival.report import write_report


def write_exports(staging: Path, settings: Publishing, options: dict[str, str], step: Callable[[str], None]) -> None:
    """Write beside the DuckDB file in `staging`. PostgreSQL comes last, as its commit cannot be taken back."""
    with duckdb.connect(staging / folder.DATABASE, read_only=True, config=dict(options)) as published:
        tables = [name for (name,) in published.execute("show tables").fetchall()]
        ((refresh_id, version),) = published.execute(
            "select refresh_id, format_version from survival_refresh"
        ).fetchall()

        step("writing Parquet")
        (staging / folder.PARQUET).mkdir()
        stamp = f"kv_metadata {{refresh_id: '{refresh_id}', format_version: '{version}'}}"
        for table in tables:
            path = literal(staging / folder.PARQUET / f"{table}.parquet")
            published.execute(f"copy {identifier(table)} to {path} (format parquet, {stamp})")

        step("writing the report")
        write_report(staging / folder.DATABASE, staging / folder.REPORT, options)

        if settings.excel:
            from cancer_survival.publishing.excel import write_workbook

            step("writing the workbook")
            write_workbook(published, tables, staging / folder.WORKBOOK)

        if settings.postgres_schema:
            from cancer_survival.publishing.postgres import write_postgres

            step("writing to PostgreSQL")
            write_postgres(published, tables, settings.postgres_schema)
