"""The package inside a registry's own dbt project."""

import shutil
from pathlib import Path

import pytest
import yaml

from cancer_survival.operations.scaffold import PACKAGE_PARTS
from cancer_survival.simulation import Scenario, write_registry
from support.commands import run, run_here
from support.pipeline import PROJECT
from support.publishing import Project

PLUGINS = [{"module": "cancer_survival.plugin"}]
FILES = {
    # The registry's own names, two of which the package uses too.
    "macros/own.sql": "{% macro settings() %}broken{% endmacro %} {% macro literal(value) %}broken{% endmacro %}",
    "models/tumours.sql": "select * rename (patient_id as person) from read_csv('data/incidence.csv')",
    "models/unrelated.sql": "select 1 as one",
}


def write_project(folder, package, plugins=PLUGINS):
    variables = write_registry(Scenario(patients=500), folder / "data")
    variables["survival_inputs"]["incidence"] = {"model": "tumours", "columns": {"patient_id": "person"}}
    models = {"cancer_survival": {"+schema": "survival"}}
    target = {"type": "duckdb", "path": "warehouse.duckdb", "schema": "registry", "plugins": plugins}
    documents = {
        "dbt_project.yml": {"name": "ours", "profile": "ours", "vars": {"cancer_survival": variables}, "models": models}
        | {"flags": {"send_anonymous_usage_stats": False}},
        "profiles.yml": {"ours": {"target": "prod", "outputs": {"prod": target}}},
        "packages.yml": {"packages": [package]},
    }
    for name, text in (FILES | {name: yaml.safe_dump(document) for name, document in documents.items()}).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    return Project(folder)


def dbt(project, *arguments):
    return run_here("dbt", *arguments, "--no-version-check", cwd=project.folder)


@pytest.fixture
def package(tmp_path):
    folder = tmp_path / "package"
    folder.mkdir()
    for part in PACKAGE_PARTS:
        (shutil.copytree if (PROJECT / part).is_dir() else shutil.copy)(PROJECT / part, folder / part)
    return folder


def test_installed_from_git_it_reads_the_registrys_model(tmp_path, package):
    git = [Path(shutil.which("git")), "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for arguments in (["init", "--initial-branch=main"], ["add", "."], ["commit", "--no-gpg-sign", "--message=Add"]):
        assert run(*git, *arguments, cwd=package).returncode == 0
    project = write_project(tmp_path / "ours", {"git": package.as_uri(), "revision": "main", "warn-unpinned": False})
    assert dbt(project, "deps").returncode == 0

    done = project.refresh("--to", "published")
    assert done.returncode == 0, done.stderr
    assert list(project.public("from survival_strata")["cases"]) == [500]
    assert project.public("from survival_fingerprints where input = 'incidence'")["fingerprint"][0].startswith("rows-")
    tables = project.private("from information_schema.tables").set_index("table_name")["table_schema"]
    assert tables["survival_estimates"] == tables["survival_history_refreshes"] == "registry_survival"
    assert not tables.index.str.contains("demo|unrelated").any()


def test_installed_from_a_path_it_needs_a_plugin_of_its_own_version(tmp_path, package):
    for part in ("models", "seeds", "tests"):  # the check comes with the first model, and the rest are slow to parse
        shutil.rmtree(package / part)
    (package / "models").mkdir()
    shutil.copy(PROJECT / "models/configuration/int_survival__settings.sql", package / "models")
    project = write_project(tmp_path / "ours", {"local": str(package)}, plugins=[])
    assert dbt(project, "deps").returncode == 0
    done = dbt(project, "run", "--select", "int_survival__settings")
    assert done.returncode == 1
    assert "plugins: [{module: cancer_survival.plugin}]" in done.stdout

    macro = package / "macros/configuration/check_plugin.sql"
    macro.write_text(macro.read_text().replace('set package_version = "', 'set package_version = "9'))
    done = dbt(write_project(project.folder, {"local": str(package)}), "run", "--select", "int_survival__settings")
    assert done.returncode == 1
    assert "The dbt package cancer_survival is version 9" in done.stdout
