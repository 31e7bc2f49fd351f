"""The bridge from SQL to Python. Each module here declares UDFs with the decorators of `adapter`."""

from importlib import import_module
from pkgutil import iter_modules

from duckdb import CatalogException, DuckDBPyConnection, NotImplementedException
from threadpoolctl import threadpool_limits

from cancer_survival.udfs.adapter import DECLARED


def register(connection: DuckDBPyConnection) -> None:
    """Make every UDF callable on this connection's database."""
    for module in iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    # Our matrices are small. On a busy machine, BLAS threads spend ten times the work's length waiting for each other.
    threadpool_limits(1, user_api="blas")
    for create in DECLARED.values():
        try:
            create(connection)
        except (CatalogException, NotImplementedException) as error:
            # Connections to one file share their functions. To list those first would take longer than this loop.
            if "already" not in str(error):
                raise
