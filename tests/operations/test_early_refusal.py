"""Settings that are refused before dbt starts, and those that must be left to it."""

import sys
from pathlib import Path

import duckdb
import pytest
import yaml

from cancer_survival.config.variables import Variables
from cancer_survival.errors import Refusal
from cancer_survival.operations.history import History
from cancer_survival.publishing.warehouse import Relation, Warehouse
from support.commands import run
from support.pipeline import PROJECT

SOUND = {"survival_closing_date": "2019-12-31", "survival_inputs": {"incidence": {"file": "incidence.csv"}}}
ACTIVE = {"survival_follow_up": "active"}
JINJA_DATE = {"survival_closing_date": "{{ env_var('CLOSING') }}"}


@pytest.mark.parametrize(
    ("of_project", "of_command", "words"),
    [
        (SOUND | {"survival_folow_up": "active"}, {}, 'Did you mean "survival_follow_up"'),
        (SOUND, {"survival_follow_up": "activ"}, "survival_follow_up: Input should be"),
        (SOUND | JINJA_DATE | {"survival_analyses": [{"name": "a", "yeers": 5}]}, {}, 'Did you mean "years"'),
        ({}, {"survival_analysis": []}, 'Did you mean "survival_analyses"'),
        (SOUND | {"SURVIVAL_FOLLOW_UP": "active"}, {}, "Write it as survival_follow_up"),
        (SOUND | {"survival_follow_up": "passive"}, {"Survival-Follow-Up": "active"}, "Write it as survival_follow_up"),
        (SOUND | {"cancer_survival": {"follow_up": "active"}}, {}, "Write it as survival_follow_up"),
        (SOUND | {"registry": ACTIVE}, {}, 'under "registry"'),
        (SOUND | {"survival_follow_up": "passive", "registry": ACTIVE}, {}, 'under "registry"'),
        (SOUND | {"cancer-survival": ACTIVE}, {}, 'under "cancer-survival"'),
        (SOUND, {"cancer_survival": ACTIVE}, "Put survival_follow_up directly in --vars"),
    ],
)
def test_refused(of_project, of_command, words):
    with pytest.raises(Refusal, match=words):
        Variables(of_project, of_command).check()


@pytest.mark.parametrize(
    ("of_project", "of_command", "follow_up"),
    [
        ({"cancer_survival": SOUND | ACTIVE, "survival_follow_up": "overridden"}, {}, "active"),
        (SOUND | {"survival_follow_up": "overridden"}, ACTIVE, "active"),
        (SOUND | JINJA_DATE, {}, None),
        (SOUND | {"survival_analyses": [{"name": "a", "years": "{{ var('years') }}"}]}, {}, None),
        (SOUND | ACTIVE | {"registry": ACTIVE}, {}, "active"),
        (SOUND | {"SURVIVAL_DASHBOARD": "ours", "registry": {"survival_rate": 1}, "follow_up": 3}, {}, None),
        ({"survival_analyses": [{"name": "of the demo"}]}, {}, None),
    ],
)
def test_left_to_dbt(of_project, of_command, follow_up):
    variables = Variables(of_project, of_command)
    variables.check()
    assert variables.ours().get("survival_follow_up") == follow_up


def test_refresh_refuses_without_dbt_and_the_history_says_so(tmp_path):
    project = {"name": "registry", "profile": "cancer_survival", "vars": SOUND | {"survival_folow_up": "active"}}
    (tmp_path / "dbt_project.yml").write_text(yaml.safe_dump(project))
    (tmp_path / "profiles.yml").write_text((PROJECT / "profiles.yml").read_text())
    with duckdb.connect(tmp_path / "other.duckdb") as connection:
        History(Warehouse(connection, {"survival_estimates": Relation("other", "own", "survival_estimates")})).start()

    script = (
        "import sys, cancer_survival.cli as cli; print(int(cli.main(['refresh'])), {'dbt', 'pandas'} & {*sys.modules})"
    )
    done = run(Path(sys.executable), "-c", script, cwd=tmp_path, SURVIVAL_WAREHOUSE="other.duckdb")
    assert done.stdout == "1 set()\n"
    assert 'Did you mean "survival_follow_up"' in done.stderr
    with duckdb.connect(tmp_path / "other.duckdb") as connection:
        outcomes = connection.execute("select outcome from own.survival_history_refreshes order by refresh_id")
        assert outcomes.fetchall() == [("interrupted",), ("build_failed",)]
