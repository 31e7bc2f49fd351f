"""The dbt-duckdb plugin: it registers the UDFs on the warehouse's connection."""

from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from duckdb import DuckDBPyConnection

from cancer_survival import __version__, tuning


class Plugin(BasePlugin):  # type: ignore[misc]
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        # A profile cannot leave out one of its `config_options` when an environment variable is unset.
        self.options = {name: value for name, value in plugin_config.items() if value not in ("", None)}

    def update_connection_config(self, _credentials: Any, config: dict[str, Any]) -> None:
        config.update(self.options)

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        tuning.tune_process()
        from cancer_survival.udfs import register

        register(conn)
        tuning.tune_connection(conn)

    def configure_cursor(self, cursor: DuckDBPyConnection) -> None:
        """Answer the `check_plugin` macro."""
        cursor.execute(f"set variable survival_plugin_version = '{__version__}'")
