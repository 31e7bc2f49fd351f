"""A refreshed project for the tests of operations, and a way to publish its warehouse again without dbt.

As a module, with PROJECT [FUNCTION CALLS], it publishes, and kills itself after so many calls of the function.
"""

import hashlib
import os
import pkgutil
import shutil
import signal
import sys
from contextlib import chdir, contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from unittest import mock

import duckdb
from filelock import FileLock
from pyarrow import parquet

from cancer_survival.operations.history import History
from cancer_survival.operations.publication import Publication
from cancer_survival.publishing.warehouse import Relation, Warehouse
from support.commands import run_here
from support.reading import query

AWKWARD_LABEL = '=1+1 O\'Neil\\ "Črna"; --'
REGISTRY_NAME = "Simulated Registry of <Črna>"


@dataclass
class Project:
    folder: Path

    @property
    def published(self):
        return self.folder / "published"

    def public(self, sql, *parameters):
        return query(self.published / "survival.duckdb", sql, *parameters)

    def private(self, sql, *parameters):
        return query(self.folder / "warehouse.duckdb", sql, *parameters)

    def refresh(self, *options, **variables):
        return run_here("cancer-survival", "refresh", *options, cwd=self.folder, **variables)

    def files(self):
        """A digest of each published file."""
        paths = [*self.published.glob("[!.]*"), *self.published.glob("[!.]*/*")]
        return {
            path.relative_to(self.published): hashlib.sha256(path.read_bytes()).hexdigest()
            for path in paths
            if path.is_file()
        }

    def refresh_ids(self):
        """The refreshes that the published files come from, after reading each of them whole."""
        published = duckdb.connect(self.published / "survival.duckdb", read_only=True)
        ids = set(published.execute("from survival_refresh").df()["refresh_id"])
        for (table,) in published.execute("show tables").fetchall():
            path = self.published / "parquet" / f"{table}.parquet"
            assert parquet.read_table(path).num_rows == published.sql(f"from {table}").to_arrow_table().num_rows
            ids.add(int(parquet.read_metadata(path).metadata[b"refresh_id"]))
        published.close()
        return ids

    def outcomes(self):
        return list(self.private("from survival_history_refreshes order by refresh_id")["outcome"])

    @contextmanager
    def warehouse(self):
        with chdir(self.folder), duckdb.connect(self.folder / "warehouse.duckdb") as connection:
            names = connection.execute("show tables").fetchall()
            yield Warehouse(connection, {name: Relation("warehouse", "main", name) for (name,) in names})

    def change(self, sql):
        with self.warehouse() as warehouse:
            warehouse.connection.execute(sql)

    def publish(self, accept_changes=False, **publishing):
        """Publish the warehouse as it stands, with these `survival_publishing` settings."""
        with self.warehouse() as warehouse:
            warehouse.settings["publishing"] |= publishing
            Publication(warehouse, History(warehouse).start(), self.published, accept_changes).publish()

    def publish_database(self, **publishing):
        """As `publish`, in half the time, without the reports and other files that are made from survival.duckdb."""
        with mock.patch.object(Publication, "_export"):
            self.publish(**publishing)


def made_once(tmp_path_factory, name, make):
    """A folder that `make` fills once a session. xdist's workers share it, so tests must not change it."""
    shared = tmp_path_factory.getbasetemp()
    folder = (shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared) / name
    with FileLock(folder.with_suffix(".lock")):
        if not folder.with_suffix(".made").exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            make(folder)
            folder.with_suffix(".made").touch()
    return folder


def die_after(function_name, calls):
    owner_name, _, name = function_name.rpartition(".")
    owner, counter = pkgutil.resolve_name(owner_name), count(1)
    function = getattr(owner, name)

    def dying(*arguments, **options):
        result = function(*arguments, **options)
        if next(counter) == calls:
            os.kill(os.getpid(), signal.SIGKILL)
        return result

    setattr(owner, name, dying)


if __name__ == "__main__":
    if len(sys.argv) > 2:
        die_after(sys.argv[2], int(sys.argv[3]))
    Project(Path(sys.argv[1])).publish()
