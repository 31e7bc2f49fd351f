"""The columns of audit_survival__records, and the checks of the settings that refer to them."""

import duckdb
from dbt.adapters.duckdb.connections import DuckDBConnectionManager

from cancer_survival.errors import Refusal, did_you_mean
from cancer_survival.quoting import identifier

OURS = {
    "record_id": "bigint",
    "patient_id": "varchar",
    "tumour_id": "varchar",
    "exclusion_reason": "varchar",
    "sex": "varchar",
    "birth_date": "date",
    "diagnosis_date": "date",
    "exact_age": "double",
    "age": "integer",
    "site": "varchar",
    "site_group": "varchar",
    "morphology": "varchar",
    "behaviour": "varchar",
    "basis_of_diagnosis": "varchar",
    "age_group": "varchar",
    "diagnosis_period": "varchar",
    "exit_date": "date",
    "exit_status": "varchar",
    "exit_cause": "varchar",
    "tumour_order": "integer",
    "patient_tumours": "integer",
    "is_first_primary": "boolean",
    "has_imputed_date": "boolean",
    "faulty_column": "varchar",
}
# Each of these is empty unless the input has the column that it comes from.
COME_FROM = {name: [name] for name in ("tumour_id", "site", "morphology", "behaviour")} | {
    "site_group": ["site", "site_group", "morphology"],
    "basis_of_diagnosis": ["basis_of_diagnosis", "reporting_source"],
}
IDENTIFIERS = ("patient_id", "tumour_id", "record_id")


def other_columns(names: list[str], known: list[str]) -> dict[str, str]:
    """The input's columns that the records carry as they are: the name there, and the name in the input."""
    others: dict[str, str] = {}
    for name in sorted(names):
        if not (name in OURS and name in known):
            alias = name
            while alias in OURS or alias in others or (alias != name and alias in names):
                alias = f"input_{alias}"
            others[alias] = name
    return others


def filled_columns(names: list[str], others: dict[str, str]) -> dict[str, str]:
    """The records' columns that can have values, with their types, if the input has the columns `names`."""
    ours = {name: kind for name, kind in OURS.items() if name not in COME_FROM or set(COME_FROM[name]) & set(names)}
    return ours | dict.fromkeys(others, "varchar")


def check_columns_used(used: list[tuple[str, str]], available: dict[str, str], others: dict[str, str]) -> None:
    for setting, column in used:
        if column in IDENTIFIERS:
            raise Refusal(f'{setting}: "{column}" would put identifiers into the results. Choose another column.')
        if others.get(column) is None and column in others.values():
            raise Refusal(
                f'{setting}: "{column}" is both a column of yours and one that the package derives. '
                f'Write "input_{column}" for yours, or rename it with `columns`.'
            )
        if column in COME_FROM and column not in available:
            raise Refusal(
                f'{setting}: "{column}" needs the incidence column "{COME_FROM[column][0]}". Name yours with `columns`.'
            )
        if column not in available:
            raise Refusal(f'{setting}: the records have no column "{column}". {did_you_mean(column, available)}')


def bind_filters(filters: dict[str, str], types: dict[str, str]) -> None:
    """Refuse an analysis's `where` that is not a condition on the records' columns."""
    columns = ", ".join(f"null::{kind} as {identifier(name)}" for name, kind in types.items())
    for analysis, condition in filters.items():
        try:
            _count(f"(select {columns} limit 0)", condition)
        except duckdb.Error as error:
            # Errors other than those of binding may quote data.
            text = str(error) if isinstance(error, duckdb.ProgrammingError) else type(error).__name__
            reason = " ".join(text.split("\n\nLINE")[0].split()).rstrip(".!") + "."
            raise Refusal(f"survival_analyses.{analysis}.where: {reason} Correct the condition.") from None


def try_filters(filters: dict[str, str], records: str) -> None:
    """Refuse a `where` that fails on the records' values, without DuckDB's message, which quotes one."""
    for analysis, condition in filters.items():
        try:
            _count(records, condition)
        except duckdb.Error as error:
            raise Refusal(
                f"survival_analyses.{analysis}.where: it fails on some records ({type(error).__name__}). Your own "
                "columns are text: compare them with quoted values, as in stage = '2', or use try_cast."
            ) from None


def _count(relation: str, condition: str) -> None:
    # On the warehouse, because a condition may use its other tables and macros.
    query = f"select count(*) from {relation} where ({condition}\n)"
    if len(duckdb.extract_statements(query)) != 1:
        raise duckdb.ParserException("It holds a semicolon.")
    with DuckDBConnectionManager.env().conn.cursor() as cursor:
        cursor.execute(query).fetchall()
