"""The wheel, outside the checkout; and the command line's smaller parts."""

import re
import sys
import tomllib
from pathlib import Path

import duckdb
import pandas as pd
import pytest
import yaml
from dbt.adapters.duckdb.credentials import DuckDBCredentials
from dbt.adapters.duckdb.environments import Environment

from cancer_survival.cli import main
from cancer_survival.udfs import register
from support.commands import run
from support.pipeline import PROJECT
from support.publishing import Project


def test_a_wheel_gives_results_and_brings_its_upgrades(tmp_path):
    pip = [Path(sys.executable), "-m", "pip", "--quiet", "--disable-pip-version-check"]
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"]
    built = run(*pip, "wheel", *offline, PROJECT, cwd=tmp_path)
    assert built.returncode == 0, built.stderr
    site = tmp_path / "site"
    assert (
        run(
            *pip, "install", *offline, "--no-compile", "--target", site, *tmp_path.glob("*.whl"), cwd=tmp_path
        ).returncode
        == 0
    )
    command, project = site / "bin/cancer-survival", Project(tmp_path / "registry")
    assert run(command, "init", project.folder, cwd=tmp_path, PYTHONPATH=site).returncode == 0

    # A later wheel, as pip would leave it: one model is gone, and another is new.
    copy = project.folder / "wheel_packages/cancer_survival/models"
    (copy / "obsolete.sql").write_text("select error('an old model ran')")
    (site / "cancer_survival/dbt_package/models/int_survival__new.sql").write_text("select 42 as answer")

    done = run(command, "refresh", "--project-dir", project.folder, cwd=tmp_path, PYTHONPATH=site)
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines()[-1] == "These data are SIMULATED. They describe no real patients."
    assert project.private("from int_survival__new")["answer"][0] == 42
    assert not project.private("show tables")["name"].str.contains("demo").any()

    truth = pd.read_csv(project.folder / "data/true_net_survival.csv").set_index(["site", "sex", "stage", "years"])
    (lung,) = project.public("""
        from survival_summary where analysis = 'by_site' and site_group = 'lung'
        and method = 'pohar_perme' and standardisation = 'none' and years = 1
    """).itertuples()
    assert lung.estimate == pytest.approx(truth["net_survival"]["C34", "all", "all", 1], abs=3 * lung.standard_error)


def test_the_three_places_that_state_the_version_agree():
    version = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]["version"]
    assert yaml.safe_load((PROJECT / "dbt_project.yml").read_text())["version"] == version
    macro = (PROJECT / "macros/configuration/check_plugin.sql").read_text()
    assert re.findall(r'set package_version = "(.*)"', macro) == [version]


def test_init_overwrites_nothing(tmp_path, capsys):
    (tmp_path / "profiles.yml").write_text("mine")
    assert main(["init", str(tmp_path)]) == 1
    assert "profiles.yml already exists" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_refresh_outside_a_project_says_what_to_do(tmp_path, capsys):
    assert main(["refresh", "--project-dir", str(tmp_path)]) == 1
    assert "cancer-survival init" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_simulate_takes_the_scenario_as_options(tmp_path, capsys):
    options = ["simulate", "--to", str(tmp_path), "--format", "parquet", "--no-causes", "--last-year", "2010"]
    assert main([*options, "--patients", "123"]) == 0
    variables = yaml.safe_load((tmp_path / "vars.yml").read_text())
    assert variables["survival_closing_date"] == "2010-12-31"
    assert len(pd.read_parquet(variables["survival_inputs"]["incidence"]["file"])) == 123
    assert "cause_of_death" not in pd.read_parquet(variables["survival_inputs"]["deaths"]["file"])
    assert main([*options, "--patients", "many"]) == 1
    assert capsys.readouterr().err.startswith("--patients: ")

    assert main([*options, "--patients", "50"]) == 0
    (tmp_path / "incidence.parquet").write_text("a registry's own")
    assert main(options) == 1
    assert (tmp_path / "incidence.parquet").read_text() == "a registry's own"


def test_the_plugin_passes_on_only_the_options_that_are_set():
    plugin = {"module": "cancer_survival.plugin", "config": {"threads": "7", "memory_limit": ""}}
    credentials = DuckDBCredentials.from_dict({"database": "memory", "schema": "main", "plugins": [plugin]})
    query = "select current_setting('threads'), current_setting('memory_limit')"
    with Environment.initialize_db(credentials, Environment.initialize_plugins(credentials)) as connection:
        assert connection.execute(query).fetchall() == [(7, duckdb.connect().execute(query).fetchall()[0][1])]


@pytest.mark.parametrize(
    ("settings", "disabled"), [({}, "FSST,ALP,ALPRD"), ({"disabled_compression_methods": "none"}, "")]
)
def test_a_profile_can_keep_the_compression_that_the_plugin_turns_off(settings, disabled):
    profile = {"database": "memory", "schema": "main", "plugins": [{"module": "cancer_survival.plugin"}]}
    credentials = DuckDBCredentials.from_dict(profile | {"settings": settings})
    with Environment.initialize_db(credentials, Environment.initialize_plugins(credentials)) as connection:
        cursor = Environment.initialize_cursor(credentials, connection.cursor())
        assert cursor.execute("select current_setting('disabled_compression_methods')").fetchall() == [(disabled,)]


def test_the_udfs_can_be_registered_again_on_any_connection_to_a_warehouse():
    first = duckdb.connect()
    second = first.cursor()
    for connection in (first, first, second):
        register(connection)
    assert second.execute(
        "from duckdb_functions() select count(*) where function_name = 'survival_label_rows'"
    ).fetchall() == [(1,)]


def test_registering_the_udfs_loads_no_heavy_library(tmp_path):
    """After `import scipy`, a submodule loads when it is first used."""
    script = (
        "import sys, duckdb; from cancer_survival.udfs import register; register(duckdb.connect());"
        "print({'pandas', 'scipy.special', 'scipy.sparse', 'scipy.stats', 'scipy.optimize'} & {*sys.modules})"
    )
    assert run(Path(sys.executable), "-c", script, cwd=tmp_path).stdout == "set()\n"
