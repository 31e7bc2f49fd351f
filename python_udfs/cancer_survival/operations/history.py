"""The record of the refreshes. Its tables are not dbt models, so `--full-refresh` leaves them alone."""

import json
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from cancer_survival import __version__
from cancer_survival.errors import Refusal
from cancer_survival.operations.outcomes import Outcome
from cancer_survival.publishing.warehouse import Relation, Warehouse
from cancer_survival.quoting import identifier

FORMAT_VERSION = 1
KEYS = "analysis, stratum, method, standardisation, years"
IS_PUBLISHED = "outcome in ('published', 'partly_published')"


@dataclass(frozen=True)
class Record:
    """What a refresh was built from."""

    refresh_id: int
    is_demo: bool
    records: int
    deaths: int
    settings: dict[str, Any]
    fingerprints: dict[str, str]


class History:
    def __init__(self, warehouse: Warehouse) -> None:
        self.warehouse = warehouse
        self.refreshes = warehouse.beside_results("survival_history_refreshes")
        self.estimates = warehouse.beside_results("survival_history_estimates")

    def start(self) -> int:
        """Add a refresh. It counts as interrupted until it ends in some other way."""
        self._create_tables()
        query = f"select coalesce(max(refresh_id), 0) + 1 as id, max(format_version) as version from {self.refreshes}"
        (found,) = self.warehouse.rows(query)
        if (found["version"] or 0) > FORMAT_VERSION:
            raise Refusal(
                f"The warehouse's history has format {found['version']}, and cancer-survival {__version__} knows "
                f"only format {FORMAT_VERSION}. Install the newer version that last refreshed it."
            )
        self.warehouse.connection.execute(
            f"insert into {self.refreshes} (refresh_id, format_version, package_version, started_at, outcome) "
            "values (?, ?, ?, ?, 'interrupted')",
            [found["id"], FORMAT_VERSION, __version__, _now()],
        )
        return int(found["id"])

    def describe(self, record: Record) -> None:
        self._update(
            record.refresh_id,
            closing_date=record.settings["closing_date"],
            is_demo=record.is_demo,
            records=record.records,
            deaths=record.deaths,
            settings=json.dumps(record.settings),
            fingerprints=json.dumps(record.fingerprints),
        )

    def end(self, refresh_id: int, outcome: Outcome) -> None:
        self._update(refresh_id, outcome=outcome.name.lower(), ended_at=_now())

    def last_published(self) -> Record | None:
        query = f"""
            select refresh_id, is_demo, records, deaths, settings, fingerprints from {self.refreshes}
            where {IS_PUBLISHED} order by refresh_id desc limit 1
        """
        for row in self.warehouse.rows(query):
            return Record(**row | {name: json.loads(row[name]) for name in ("settings", "fingerprints")})
        return None

    def published_estimates(self) -> Relation:
        """A temporary table of the estimates as last published: each one's latest stored version."""
        query = f"""
            select * exclude (refresh_id, is_removed) from {self.estimates}
            where refresh_id in (select refresh_id from {self.refreshes} where {IS_PUBLISHED})
            qualify row_number() over (partition by {KEYS} order by refresh_id desc) = 1 and not is_removed
        """
        return self.warehouse.temporary("previous_estimates", query)

    def store_estimates(self, refresh_id: int, differences: Relation) -> None:
        """Only what differs is stored, so a night on which nothing changed adds no rows."""
        self.warehouse.connection.execute(
            f"""
            insert into {self.estimates} by name
            select ? as refresh_id, {KEYS}, unnest(now), now is null as is_removed from {differences}
            """,
            [refresh_id],
        )

    def _update(self, refresh_id: int, **values: object) -> None:
        assignments = ", ".join(f"{name} = ?" for name in values)
        query = f"update {self.refreshes} set {assignments} where refresh_id = ?"
        self.warehouse.connection.execute(query, [*values.values(), refresh_id])

    def _create_tables(self) -> None:
        self.warehouse.connection.execute(f"""
            create schema if not exists {identifier(self.refreshes.database)}.{identifier(self.refreshes.schema)};
            create table if not exists {self.refreshes} (
                refresh_id integer, format_version integer, package_version varchar,
                started_at timestamp, ended_at timestamp, outcome varchar, closing_date date, is_demo boolean,
                records bigint, deaths bigint, settings json, fingerprints json
            );
            create table if not exists {self.estimates} (
                refresh_id integer, analysis varchar, stratum varchar, method varchar, standardisation varchar,
                years double, estimate double, standard_error double, at_risk bigint, cases bigint, deaths bigint,
                suppressed boolean, is_removed boolean
            );
        """)


def _now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)
