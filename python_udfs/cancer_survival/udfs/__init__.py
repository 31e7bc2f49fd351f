"""The bridge from SQL to Python. Each module here declares UDFs with the decorators of `adapter`."""

from importlib import import_module
from pkgutil import iter_modules

from duckdb import DuckDBPyConnection
from threadpoolctl import threadpool_limits

from cancer_survival.udfs.adapter import DECLARED


def register(connection: DuckDBPyConnection) -> None:
    """Make every UDF callable on this connection's database."""
    for module in iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    # Our matrices are small. On a busy machine, BLAS threads spend ten times the work's length waiting for each other.
    threadpool_limits(1, user_api="blas")
    # Connections to one file share their functions, and registering a name twice raises.
    rows = connection.execute("select function_name from duckdb_functions() where function_name like 'survival%'")
    present = {name for (name,) in rows.fetchall()}
    for name, create in DECLARED.items():
        if name not in present:
            create(connection)
