import pytest

from regressions.patients import build_models
from support.pipeline import Warehouse
from support.publishing import made_once


@pytest.fixture(scope="session")
def warehouse(tmp_path_factory):
    return Warehouse(made_once(tmp_path_factory, "regressions", build_models) / "warehouse.duckdb", "", "")
