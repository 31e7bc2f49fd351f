"""The manual's queries on the demo, and its connection string with the driver that Superset uses."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from filelock import FileLock

from support.commands import run
from support.manual import DOCS, PAGES, code_blocks
from support.pipeline import PROJECT

MANUAL = (DOCS / "publishing.md").read_text("utf-8")
GUIDES = [page for page in PAGES if "```sql" in page.read_text("utf-8") and page.name != "publishing.md"]
DRIVER = ["sqlalchemy==1.4.54", "duckdb==1.5.6", "duckdb-engine==0.17.0"]  # within what Superset 6.1 requires

# Superset lists the tables and columns, and passes a user agent of its own.
AS_SUPERSET = """
import subprocess, sys
from sqlalchemy import inspect
superset = create_engine(engine.url, poolclass=NullPool, connect_args={"config": {"custom_user_agent": "superset"}})
with superset.connect() as connection:
    tables = inspect(connection).get_table_names("main")
    assert all(connection.execute(text(f"select * from {table} limit 1")).keys() for table in tables)
    print([column["name"] for column in inspect(connection).get_columns("survival_headline_curves")])
    other = f"import sqlalchemy; sqlalchemy.create_engine('{engine.url}').connect()"
    print("second reader:", subprocess.run([sys.executable, "-c", other]).returncode)
"""


@pytest.fixture(scope="module")
def driver():
    """The Python of an environment with the driver, which cannot share ours. It is made once, and kept."""
    folder = PROJECT / ".venv" / "duckdb-engine"
    python, installed = folder / Path(sys.executable).parent.name / "python", folder / "installed"
    with FileLock(folder.with_suffix(".lock")):
        if not installed.exists() or installed.read_text() != str(DRIVER):
            subprocess.run([sys.executable, "-m", "venv", "--clear", folder], check=True)
            subprocess.run([python, "-m", "pip", "install", "--quiet", *DRIVER], check=True)
            installed.write_text(str(DRIVER))
    return python


def test_the_manuals_queries_answer_on_the_demo(demo):
    headlines, curves, tables = (demo.public(query) for query in code_blocks(MANUAL, "sql"))
    assert list(headlines["site_group"]) == ["Breast", "Colorectal", "Lung", "Melanoma", "Prostate", "Stomach"]
    assert f"gives {headlines['estimate'][2]} for lung" in MANUAL
    assert "Lung, Female" in set(curves["label"])
    assert "survival_summary" in set(tables["table_name"])


@pytest.mark.parametrize("page", GUIDES, ids=lambda page: page.name)
def test_the_guides_queries_run_on_the_demo_and_give_what_they_show(demo, page):
    for query, shown in re.findall(r"```sql\n(.*?)```(?:\n\n```text\n(.*?)```)?", page.read_text("utf-8"), re.S):
        found = " ".join(str(value) for row in demo.private(query).itertuples(index=False) for value in row)
        assert shown.split() in ([], found.split()), query


def test_supersets_driver_reads_the_copy_beside_another_reader(demo, driver):
    (example,) = code_blocks(MANUAL, "python")
    done = run(driver, "-c", example + AS_SUPERSET, cwd=demo.folder)
    assert done.returncode == 0, done.stderr
    assert "('Latest survival by site', 'Net survival, age-standardised')" in done.stdout
    assert "'years', 'estimate', 'lower', 'upper'" in done.stdout
    assert "second reader: 0" in done.stdout


def test_without_read_only_access_a_second_reader_is_locked_out(project, driver):
    (example,) = code_blocks(MANUAL, "python")
    done = run(driver, "-c", example.replace("?access_mode=read_only", "") + AS_SUPERSET, cwd=project.folder)
    assert "second reader: 1" in done.stdout
    assert "lock" in done.stderr
