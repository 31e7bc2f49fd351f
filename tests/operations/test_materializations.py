"""The package's materializations, on a few small models: a sound run, and then one in which most of them fail."""

import shutil

import duckdb
import pytest
import yaml
from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner

from support.pipeline import PROJECT, Warehouse, attempt, build, write_inputs

CONTRACTED = ("reordered", "wrong_type", "extra_column", "missing_column", "failing_query")
SOUND = "select 'a' as label, 1 as number"
FIRST = dict.fromkeys((*CONTRACTED, "failing_hook", "table_to_view", "indexed"), SOUND) | {
    "view_to_table": "{{ config(materialized='survival_view') }}" + SOUND
}
IDENTIFIED = """
    {{ config(meta={'has_identifiers': true}) }}
    {% if execute %} {% do cancer_survival.run_memory().update(is_large=true) %} {% endif %}
    select 'P1' as patient_id, 'a' as label,
"""
FIRST |= dict.fromkeys(("identified", "failing_identified"), IDENTIFIED + "1 as number")
FIRST["collated"] = IDENTIFIED.replace("'P1'", "'P1' collate nocase") + "1 as number"
SECOND = {
    "identified": IDENTIFIED + "range::integer as number from range(3000) -- a last comment",
    "failing_identified": IDENTIFIED + "if(range = 2999, error('no'), 2) as number from range(3000)",
    "reordered": "select 'b' as label, 2 as number -- a last comment",
    "wrong_type": "select 'b' as label, 2.5 as number",
    "extra_column": "select 'b' as label, 2 as number, 3 as more",
    "missing_column": "select 2 as number",
    "failing_query": "select 'b' as label, error('no')::integer as number",
    "failing_hook": "{{ config(post_hook=\"select error('no')\") }} select 'b' as label, 2 as number",
    "table_to_view": "{{ config(materialized='survival_view') }} select 2 as number",
    "view_to_table": "{{ config(pre_hook='create table before as select 2 as number') }} from before",
    "indexed": "{{ config(indexes=[{'columns': ['number']}]) }} select 2 as number",
}
COLUMNS = [
    {"name": "number", "data_type": "int", "description": "The registry's number."},
    {"name": "label", "data_type": "text"},
]


@pytest.fixture(scope="module")
def rebuilt(tmp_path_factory):
    folder = tmp_path_factory.mktemp("materializations")
    shutil.copytree(PROJECT / "macros/materializations", folder / "macros")
    shutil.copy(PROJECT / "macros/configuration/quoting.sql", folder / "macros")
    (folder / "models").mkdir()
    settings = {"+materialized": "survival_table", "+persist_docs": {"relation": True, "columns": True}}
    contract = {"description": "It's small.", "config": {"contract": {"enforced": True}}, "columns": COLUMNS}
    documents = {
        "dbt_project.yml": {"name": "cancer_survival", "profile": "own", "models": settings}
        | {"flags": {"send_anonymous_usage_stats": False}},
        "profiles.yml": {"own": {"outputs": {"default": {"type": "duckdb", "path": str(folder / "own.duckdb")}}}},
        "models/models.yml": {"models": [{"name": name, **contract} for name in CONTRACTED]},
    }
    for name, document in documents.items():
        (folder / name).write_text(yaml.safe_dump(document))
    for models in (FIRST, SECOND):
        for name, sql in models.items():
            (folder / f"models/{name}.sql").write_text(sql)
        outcome = dbtRunner().invoke(["run", "--project-dir", str(folder), "--profiles-dir", str(folder), "--quiet"])
        DuckDBConnectionManager.close_all_connections()
        assert outcome.success is (models is FIRST), outcome.exception
    errors = {result.node.name: result.message for result in outcome.result if result.status == "error"}
    return Warehouse(folder / "own.duckdb", errors, "")


def test_a_contract_orders_and_describes_the_columns(rebuilt):
    assert rebuilt.rows("reordered").to_numpy().tolist() == [[2, "b"]]
    assert rebuilt.rows("duckdb_tables()", table_name="reordered")["comment"][0] == "It's small."
    column = rebuilt.rows("duckdb_columns()", table_name="reordered", column_name="number")
    assert column["comment"][0] == "The registry's number."


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ("wrong_type", "contract that failed: it lists no number DECIMAL"),
        ("extra_column", "contract that failed: it lists no more INTEGER"),
        ("missing_column", '"label"'),
        ("failing_query", "no"),
        ("failing_hook", "no"),
    ],
)
def test_a_failed_model_leaves_its_old_table(rebuilt, model, words):
    assert words in rebuilt.errors[model]
    assert rebuilt.rows(model).to_dict("records") == [{"number": 1, "label": "a"}]


def test_a_failed_model_with_identifiers_leaves_its_old_table(rebuilt):
    assert "no" in rebuilt.errors["failing_identified"]
    assert rebuilt.rows("failing_identified").to_dict("records") == [{"patient_id": "P1", "label": "a", "number": 1}]


@pytest.mark.parametrize(("model", "kind"), [("table_to_view", "VIEW"), ("view_to_table", "BASE TABLE")])
def test_a_view_and_a_table_replace_each_other(rebuilt, model, kind):
    assert rebuilt.rows("information_schema.tables", table_name=model)["table_type"][0] == kind
    assert list(rebuilt.rows(model)["number"]) == [2]


def test_identifiers_are_stored_plain_and_their_rows_in_order(rebuilt):
    assert rebuilt.query("from identified").to_numpy().tolist() == [["P1", "a", number] for number in range(3000)]
    stored = "select column_name, compression from pragma_storage_info('identified') where segment_type = 'VARCHAR'"
    compression = dict(rebuilt.query(stored).to_numpy())
    assert compression["patient_id"] == "Uncompressed" != compression["label"]


def test_identifiers_keep_the_collation_by_which_a_users_tables_match(rebuilt):
    assert len(rebuilt.rows("collated", patient_id="p1")) == 1


def test_rarer_settings_are_left_to_dbt(rebuilt):
    assert list(rebuilt.query("from duckdb_indexes()")["table_name"]) == ["indexed"]


def test_an_old_warehouse_loses_what_is_no_longer_made(tmp_path):
    stale = {"int_survival__regression_cases", "stg_survival__incidence_rows", "audit_survival__records__dbt_backup"}
    with duckdb.connect(tmp_path / "warehouse.duckdb") as connection:
        for name in (*stale, "survival_coefficients", "survival_site_groups", "our_own"):
            connection.execute(f"create table {name} as select 'P1' as patient_id")
    inputs = write_inputs(tmp_path, incidence="patient_id\n")
    variables = {"survival_closing_date": "2019-12-31", "survival_inputs": inputs}
    models = "int_survival__settings int_survival__regression_cases survival_coefficients"
    warehouse = attempt(tmp_path, variables, models, verb="run")
    assert not warehouse.errors
    tables = set(warehouse.query("show tables")["name"])
    assert "our_own" in tables
    assert not stale & tables
    assert warehouse.rows("survival_coefficients").empty
    assert "coefficient" in warehouse.rows("survival_coefficients")
    assert "lung" in set(warehouse.rows("survival_site_groups")["site_group"])


def test_a_table_that_nobody_asked_for_is_made_again_unless_it_is_as_promised(tmp_path):
    faults = {
        "survival_coefficients": "insert into {} (term) values ('age')",
        "survival_trends": "comment on column {}.p_value is 'Of an earlier release.'",
        "survival_indices": "alter table {} alter estimate type varchar",
        "survival_tests": "alter table {} drop column p_value",
    }
    variables = {"survival_closing_date": "2019-12-31", "survival_inputs": write_inputs(tmp_path, incidence="age\n")}
    models = " ".join([*faults, "survival_prevalence"])
    columns = "select table_name, column_name, data_type, comment from duckdb_columns() where not internal order by all"
    promised = build(tmp_path, variables, models, verb="run").query(columns)
    with duckdb.connect(tmp_path / "warehouse.duckdb") as connection:
        connection.execute(";".join(fault.format(table) for table, fault in faults.items()))
    shutil.rmtree(tmp_path / "target")
    warehouse = build(tmp_path, variables, models, verb="run")
    assert warehouse.query(columns).equals(promised)
    assert warehouse.rows("survival_coefficients").empty
    assert {script.stem for script in tmp_path.glob("target/run/**/*.sql")} == set(faults)
