"""What a dbt user types, in a registry's own project. The commands run once, in this order, on one warehouse."""

import shutil
from types import SimpleNamespace

import duckdb
import pandas as pd
import pytest
import yaml

from cancer_survival.operations.scaffold import PACKAGE_PARTS
from cancer_survival.simulation import Scenario, write_registry
from support.commands import run, run_here
from support.pipeline import PROJECT, Warehouse, attempt, build

ENVIRONMENT = {"WANTED_SEX": "female", "HORIZON": "3", "CASES": "tumours", "RAW": "raw"}
ANALYSIS = {
    "name": "chosen",
    "by": ["site_group"],
    "where": "sex = '{{ env_var('WANTED_SEX') }}' and stage != '{{ text }}'",
    "years": "{{ env_var('HORIZON') }}",
}


def write_project(folder):
    """Incidence is a model and the contacts a table. The site groups' seed is overridden: one group of all sites."""
    variables = write_registry(Scenario(patients=500, emigration_rate=0.01), folder / "data")
    variables["survival_inputs"] |= {
        "incidence": {"model": "{{ env_var('CASES') }}"},
        "contacts": {"table": "{{ env_var('RAW') }}.contacts"},
    }
    variables["survival_analyses"] = [ANALYSIS]
    project = {"name": "registry", "profile": "cancer_survival", "vars": variables}
    project["seeds"] = {"cancer_survival": {"survival_site_groups": {"+enabled": False}}}
    files = {
        "dbt_project.yml": yaml.safe_dump(project | {"flags": {"send_anonymous_usage_stats": False}}),
        "profiles.yml": (PROJECT / "profiles.yml").read_text(),
        "models/tumours.sql": "from read_csv('data/incidence.csv', all_varchar = true)",
        "seeds/survival_site_groups.csv": (
            "site_group,cause_group,first_site,last_site,first_morphology,last_morphology\nour_own,,C00,C97,,\n"
        ),
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    package = folder / "dbt_packages/cancer_survival"
    package.mkdir(parents=True)
    for part in PACKAGE_PARTS:
        (shutil.copytree if (PROJECT / part).is_dir() else shutil.copy)(PROJECT / part, package / part)
    with duckdb.connect(folder / "warehouse.duckdb") as connection:
        connection.execute("create schema raw")
        connection.read_csv(str(folder / "data/contacts.csv")).create("raw.contacts")


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    folder = tmp_path_factory.mktemp("habits")
    write_project(folder)

    def dbt(*arguments):
        return run_here("dbt", *arguments, cwd=folder, **ENVIRONMENT)

    deaths = folder / "data/deaths.csv"
    sound = deaths.read_text()
    pd.read_csv(deaths).assign(death_date="1900-01-01").to_csv(deaths, index=False)
    refused = run("dbt", "run", "--warn-error", cwd=folder, **ENVIRONMENT)  # dbt gives some warnings once a process
    deaths.write_text(sound)
    retried = dbt("retry")
    built = Warehouse(shutil.copy(folder / "warehouse.duckdb", folder / "built.duckdb"), "", "")
    empty = dbt("build", "--empty")
    emptied = Warehouse(folder / "warehouse.duckdb", "", "")
    incidence = pd.read_csv(folder / "data/incidence.csv")
    return SimpleNamespace(
        refused=refused, retried=retried, built=built, empty=empty, emptied=emptied, incidence=incidence
    )


def test_a_model_as_input_passes_under_warn_error(done):
    assert "WARNING" not in done.refused.stdout + done.retried.stdout
    assert "Failure in model int_survival__checks" in done.refused.stdout


def test_retry_reads_the_mended_file(done):
    assert (done.refused.returncode, done.retried.returncode) == (1, 0), done.retried.stdout
    assert done.built.rows("survival_strata")["deaths"].sum() > 0


def test_run_needs_no_seed_and_takes_the_users_site_groups(done):
    assert list(done.built.rows("survival_strata")["site_group"]) == ["our_own"]


def test_env_var_is_rendered_in_a_nested_setting(done):
    assert list(done.built.rows("survival_strata")["cases"]) == [(done.incidence["sex"] == "female").sum()]
    assert done.built.rows("survival_estimates")["years"].max() == 3


def test_an_empty_build_makes_every_result_table_with_its_columns(done):
    assert done.empty.returncode == 0, done.empty.stdout
    query = (
        "select table_name, column_name, data_type from duckdb_columns() where table_name ^@ 'survival_' order by all"
    )
    results = [each.query(query).query("table_name != 'survival_site_groups'") for each in (done.emptied, done.built)]
    assert results[0].to_numpy().tolist() == results[1].to_numpy().tolist()
    assert done.emptied.rows("survival_estimates").empty
    assert done.emptied.rows("audit_survival__records").empty


def test_the_demo_runs_with_no_seed(tmp_path):
    warehouse = build(tmp_path, {}, "+audit_survival__records", verb="run")
    assert len(warehouse.rows("audit_survival__records")) == len(
        pd.read_csv(PROJECT / "seeds/demo/survival_demo_incidence.csv")
    )


def test_an_empty_build_works_on_a_new_warehouse_with_every_method(tmp_path):
    assert build(tmp_path, {}, verb="build --empty").rows("survival_coefficients").empty


@pytest.mark.parametrize(
    "variables", [{"SURVIVAL_FOLLOW_UP": "active"}, {"cancer_survival": {"survival_follow_up": "active"}}]
)
def test_a_var_that_would_have_no_effect_stops_the_run(tmp_path, variables):
    assert "survival_follow_up" in attempt(tmp_path, variables, "int_survival__settings", verb="run").errors
