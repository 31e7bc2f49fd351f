"""The demo is what the simulator writes, and it never stands in for a registry's own settings."""

import json
import shutil

from cancer_survival.simulation.demo import write_seeds
from support import pipeline
from support.pipeline import PROJECT, attempt, build, write_inputs

SETTINGS = "int_survival__settings"


def test_the_simulator_regenerates_the_seeds(tmp_path):
    write_seeds(tmp_path)
    shipped = sorted((PROJECT / "seeds" / "demo").glob("*.csv"))
    assert [path.name for path in shipped] == sorted(path.name for path in tmp_path.iterdir())
    for path in shipped:
        assert (tmp_path / path.name).read_text().splitlines() == path.read_text().splitlines(), "run `make demo`"


def test_no_demo_value_applies_beside_a_registrys_inputs(tmp_path):
    inputs = write_inputs(tmp_path, incidence="patient_id,sex,age,diagnosis_date\n")
    assert (
        "survival_closing_date: this setting is required"
        in attempt(tmp_path, {"survival_inputs": inputs}, SETTINGS).errors
    )


def test_a_project_that_installs_the_package_gets_no_demo(tmp_path, monkeypatch):
    installed = tmp_path / "dbt_packages" / "cancer_survival"
    for folder in ("macros", "models", "seeds"):
        shutil.copytree(PROJECT / folder, installed / folder)
    for name, folder in (("dbt_project.yml", installed), ("profiles.yml", tmp_path)):
        shutil.copy(PROJECT / name, folder)
    (tmp_path / "dbt_project.yml").write_text("name: registry\nprofile: cancer_survival\n")
    monkeypatch.setattr(pipeline, "PROJECT", tmp_path)
    warehouse = attempt(tmp_path, {"survival_closing_date": "2019-12-31"}, f"{SETTINGS} survival_demo_deaths")
    assert "survival_inputs" in warehouse.errors
    assert "survival_demo_deaths" not in set(warehouse.query("show tables").name)


def test_the_demo_says_that_it_is_one_and_takes_a_users_analyses(tmp_path):
    warehouse = build(tmp_path, {"survival_analyses": [{"name": "mine"}]}, f"{SETTINGS} survival_demo_deaths")
    settings = warehouse.rows(SETTINGS).iloc[0]
    assert settings.is_demo
    assert [analysis["name"] for analysis in json.loads(settings.settings)["analyses"]] == ["mine"]
    assert len(warehouse.rows("survival_demo_deaths")) > 4000
