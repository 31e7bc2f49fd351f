"""The dbt-duckdb plugin: it registers the UDFs on the warehouse's connection."""

import atexit
import gc
from functools import cache
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from duckdb import DuckDBPyConnection

from cancer_survival import __version__


class Plugin(BasePlugin):  # type: ignore[misc]
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        # A profile cannot leave out one of its `config_options` when an environment variable is unset.
        self.options = {name: value for name, value in plugin_config.items() if value not in ("", None)}

    def update_connection_config(self, _credentials: Any, config: dict[str, Any]) -> None:
        config.update(self.options)

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        _spare_the_collector()
        from cancer_survival.udfs import register

        register(conn)

    def configure_cursor(self, cursor: DuckDBPyConnection) -> None:
        """Answer the `check_plugin` macro."""
        cursor.execute(f"set variable survival_plugin_version = '{__version__}'")


@cache
def _spare_the_collector() -> None:
    """dbt's modules last as long as the process, so the garbage collector need not walk them again and again.

    dbt leaves a few thousand small objects behind each model, about 30 MB in a run. These can wait for the exit.
    """
    gc.freeze()
    gc.set_threshold(400_000)
    atexit.register(gc.freeze)
