"""Runs the real dbt project in this process, on files that a test supplies."""

import json
import os
from copy import copy
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from unittest import mock

import pandas as pd
from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner
from filelock import FileLock

from support.reading import query

PROJECT = Path(__file__).parents[2]


@dataclass
class Warehouse:
    path: Path
    errors: str
    warnings: str

    def query(self, sql, *parameters):
        return query(self.path, sql, *parameters)

    def rows(self, table, **equal):
        """The rows of a table with these column values, sorted by all its columns."""
        where = " and ".join(f'"{column}" = ?' for column in equal) or "true"
        return self.query(f"from {table} where {where} order by all", *equal.values())

    def estimates(self, analysis, method, stratum="all", standardisation="none"):
        """One curve, indexed by years."""
        keys = {"analysis": analysis, "stratum": stratum, "method": method, "standardisation": standardisation}
        return self.rows("survival_estimates", **keys).set_index("years")


def write_inputs(folder, **tables):
    """Write each DataFrame, or CSV text, as a file; return the matching `survival_inputs`."""
    inputs = {}
    for name, table in tables.items():
        path = folder / f"{name}.csv"
        path.write_text(table.to_csv(index=False) if isinstance(table, pd.DataFrame) else table, encoding="utf-8")
        inputs[name] = {"file": str(path)}
    return inputs


def _options(folder, variables):
    options = ["--project-dir", str(PROJECT), "--profiles-dir", str(PROJECT), "--no-write-json"]
    options += ["--target-path", str(folder / "target"), "--log-path", str(folder / "logs")]
    return [*options, "--log-level", "none", "--log-level-file", "none", "--vars", json.dumps(variables, default=str)]


@cache
def _parsed(project, is_demo):
    """Parsing takes seconds, so dbt's partial parse is kept from one test run to the next."""
    folder = project / "target" / ("tests_demo" if is_demo else "tests_files")
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(folder / "lock"), mock.patch.dict(os.environ, SURVIVAL_WAREHOUSE=str(folder / "warehouse.duckdb")):
        outcome = dbtRunner().invoke(["parse", *_options(folder, {} if is_demo else {"survival_inputs": {}})])
    assert outcome.success, outcome.exception
    return outcome.result


def _manifest(variables):
    """The graph is the same for all inputs that are files, and another for the demo. None makes dbt parse."""
    inputs = variables.get("survival_inputs", {})
    are_files = isinstance(inputs, dict) and all(isinstance(v, dict) and "file" in v for v in inputs.values())
    if not are_files or "survival_site_groups" in variables:
        return None
    manifest = _parsed(PROJECT, "survival_inputs" not in variables)
    return replace(manifest, nodes={name: copy(node) for name, node in manifest.nodes.items()})  # a run changes them


def attempt(folder, variables, select=None, verb="build"):
    """Run dbt into folder/warehouse.duckdb. `select` limits the models, which saves time; data tests run with them."""
    options = [*_options(folder, variables), "--no-partial-parse"]
    if select:
        options += ["--select", select, "--indirect-selection", "cautious"]
    if verb == "build" and (not select or "+" in select):
        options += ["--exclude", "package:cancer_survival,resource_type:seed"]  # the first model loads them sooner
    path = folder / "warehouse.duckdb"
    events = []
    runner = dbtRunner(manifest=_manifest(variables), callbacks=[events.append])
    with mock.patch.dict(os.environ, SURVIVAL_WAREHOUSE=str(path)):
        try:
            outcome = runner.invoke([*verb.split(), *options])
        finally:
            DuckDBConnectionManager.close_all_connections()
    errors = [f"{r.node.name}: {r.message}" for r in outcome.result or [] if r.status in ("error", "fail")]
    warnings = [event.info.msg for event in events if event.info.level == "warn"]
    return Warehouse(path, str(outcome.exception or "\n".join(errors)), "\n".join(warnings))


def build(folder, variables, select=None, verb="build"):
    """Run dbt, which must succeed."""
    warehouse = attempt(folder, variables, select, verb)
    assert not warehouse.errors, warehouse.errors
    return warehouse
