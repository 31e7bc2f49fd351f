"""`cancer-survival check`."""

import re
from collections import Counter

import duckdb
import pandas as pd
import yaml

from cancer_survival.config.sources import RecordSource
from cancer_survival.inputs.columns import ColumnMap
from cancer_survival.inputs.reading import open_input
from cancer_survival.inputs.survey import survey
from cancer_survival.operations.check_account import describe_records
from support.commands import run_here


def check(project, **variables):
    options = ["--project-dir", project.folder, "--vars", yaml.safe_dump(variables)]
    return run_here("cancer-survival", "check", *options, cwd=project.folder.parent)


def contents(project):
    """A checksum of each table, and the bytes of what a refresh wrote."""
    with duckdb.connect(project.folder / "warehouse.duckdb", read_only=True) as warehouse:
        names = warehouse.execute("select schema_name, table_name from duckdb_tables()").fetchall()
        sums = {name: warehouse.execute(f"select sum(hash(t)) from {'.'.join(name)} t").fetchall() for name in names}
    files = [*project.published.rglob("*.*"), project.folder / "target/run_results.json"]
    return sums | {path: path.read_bytes() for path in files}


def described(tmp_path, text, **settings):
    (tmp_path / "cases.csv").write_text(text)
    source = open_input(ColumnMap("incidence", RecordSource(file=str(tmp_path / "cases.csv"), **settings)))
    with duckdb.connect() as connection:
        lines = describe_records(source, survey(source, connection, 2019), "cases.csv")
    return [re.split(r"\s{2,}", line.strip()) for line in lines]


def test_long_lists_are_condensed_but_not_what_was_not_understood(tmp_path):
    sites = [f"C{n}" for n in range(10, 40)] + ["bowel"] * 2
    rows = [f"X7700{n},F,{40 + n},25/03/2015,{site},Surname{n}" for n, site in enumerate(sites)]
    header = "patient_id,Gender,age,diagnosis_date,site,basis_of_diagnosis"
    lines = described(tmp_path, "\n".join([header, *rows]), columns={"sex": "Gender"})
    assert ["Gender", "sex", "F", "female", "32"] in lines
    assert ["age", "age", "(numbers)", "40 to 71", "32"] in lines
    assert ["diagnosis_date", "diagnosis_date", "(other dates)", "date, day first", "32"] in lines
    assert ["(25 more)", "understood", "25"] in lines
    assert ["bowel", "NOT UNDERSTOOD", "2"] in lines
    assert not re.search("X7700|Surname", str(lines))


def test_a_first_row_of_data_is_not_shown(tmp_path):
    assert "Surname" not in str(described(tmp_path, "X7700,Surname,F,2015-03-25\nX7701,Surname,F,2015-03-25\n"))


def test_it_reads_tables_and_models_and_leaves_the_last_refresh_alone(project):
    (project.folder / "models").mkdir()
    (project.folder / "models/women.sql").write_text("select * from raw.cases where sex = 'female'")
    with duckdb.connect(project.folder / "warehouse.duckdb") as warehouse:
        warehouse.execute("create schema raw")
        for name, file in (("cases", "incidence"), ("deaths", "deaths"), ("rates", "life_table")):
            warehouse.read_csv(project.folder / f"data/{file}.csv", all_varchar=name != "rates").create(f"raw.{name}")
    before = contents(project)
    women = "select exclusion_reason from audit_survival__records where sex = 'female'"
    included = Counter(project.private(women).exclusion_reason)["included"]

    inputs = {"incidence": {"model": "women"}, "deaths": {"table": "raw.deaths"}, "life_table": {"table": "raw.rates"}}
    done = check(project, survival_inputs=inputs | {"contacts": {"file": "data/contacts.csv"}})
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(rf"included +{included:,} ", done.stdout)
    assert re.search(r"Life expectancy at age 0 for female.*: [78]\d\.\d years", done.stdout)
    assert not re.search(r"P\d{8}", done.stdout + done.stderr)
    after = contents(project)
    assert after.pop(("cancer_survival_check", "audit_survival__records"))  # a warning points to it
    assert after == before


def test_it_lists_the_problems_of_all_inputs_at_once(project):
    data = project.folder / "data"
    pd.read_csv(data / "incidence.csv", dtype=str).assign(behaviour="7").to_csv(data / "incidence.csv", index=False)
    with (data / "deaths.csv").open("a") as deaths:
        deaths.write("P00000001,2019-01-01,a,b,c,d\n")
    (data / "contacts.csv").unlink()
    rates = pd.read_csv(data / "life_table.csv")
    rates.assign(rate=rates.rate / 365).to_csv(data / "life_table.csv", index=False)

    done = check(project)
    assert done.returncode == 1
    problems = re.findall(r"(?m)^  - (.*)", done.stdout.partition("Problems that stop a refresh")[2])
    expected = {"contacts": "no file", "deaths": "cells", "life_table": "life expectancy", "incidence": "behaviour"}
    assert len(problems) == len(expected), problems
    for name, words in expected.items():
        assert any(each.startswith(f"survival_inputs.{name}: ") and words in each for each in problems), name
    assert not re.search(r"P\d{8}", done.stdout + done.stderr)
