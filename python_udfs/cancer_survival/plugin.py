"""The dbt-duckdb plugin: it registers the UDFs on the warehouse's connection."""

from dbt.adapters.duckdb.plugins import BasePlugin
from duckdb import DuckDBPyConnection

from cancer_survival.udfs import register


class Plugin(BasePlugin):  # type: ignore[misc]
    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        register(conn)
