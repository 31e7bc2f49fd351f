"""Each kind of file gives the same cells as the clean one, or a refusal that shows no patient."""

import gzip
from datetime import date, datetime
from pathlib import Path

import duckdb
import openpyxl
import pandas as pd
import pyreadstat
import pytest

from cancer_survival.config.sources import RecordSource
from cancer_survival.errors import Refusal
from cancer_survival.inputs import queries, reading, typed_files
from cancer_survival.inputs.columns import ColumnMap

CLEAN = "patient_id,sex,diagnosis_date,age,region\n007,1,2005-03-01,61,Genève\n08,2,2006-12-31,,\n"
CELLS = {
    "patient_id": ["007", "08"],
    "sex": ["1", "2"],
    "diagnosis_date": ["2005-03-01", "2006-12-31"],
    "age": ["61", ""],
    "region": ["Genève", ""],
}
TYPED = pd.DataFrame(
    CELLS | {"sex": [1.0, 2.0], "age": [61.0, None], "diagnosis_date": [date(2005, 3, 1), date(2006, 12, 31)]}
)
HEADER = "patient_id,sex,diagnosis_date,age\n"


@pytest.fixture(autouse=True)
def target(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "target_directory", lambda: tmp_path / "target")
    return tmp_path / "target"


def plan(path, **settings):
    """Each part of the input with the SQL for its rows, or the refusal of its first problem."""
    source = reading.open_input(ColumnMap("incidence", RecordSource(file=str(path), **settings)))
    if source.problems:
        raise Refusal(source.problems[0])
    return list(zip(source.parts, source.relations(), strict=True))


def cells(path, **settings):
    [(part, relation)] = plan(path, **settings)
    rows = [[str(cell or "").strip() for cell in row] for row in duckdb.sql(f"from {relation}").fetchall()]
    return {name: [row[place] for row in rows if any(row)] for name, place in part.places.items()}


def saved(folder, content, name="cases.csv"):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder / name


DUCKDB_READS = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "gzip": gzip.compress(CLEAN.encode()),
    "quotes": CLEAN.replace("007", '"007"') + "\n",
    "empty rows": CLEAN.replace("\n08", "\n\n,,,,\n08"),
    "headers as people write them": CLEAN.replace("patient_id,sex,diagnosis_date", "Patient ID, SEX ,DiagnosisDate"),
}
PYTHON_READS = {
    "title": "Cases, 2005 to 2006\nExported by the registry\n\n" + CLEAN,
    "excel's separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "code page": CLEAN.encode("cp1252"),
    "gzip of a code page": gzip.compress(CLEAN.encode("cp1252")),
    "mixed line ends": CLEAN.replace("\n", "\r\n", 1).replace("\n08", "\n,\n08"),
    "padded quotes": CLEAN.replace("007,1", '  "007"  , "1"') + " \n",
    "cells padded with tabs": CLEAN.replace(",", ",\t"),
    "cells padded with zero bytes": CLEAN.replace("007", "007\0\0"),
    "accents apart from their letters": CLEAN.replace("è", "e\u0300"),
    "end-of-file character": CLEAN + "\x1a",
}


@pytest.mark.parametrize("form", DUCKDB_READS | PYTHON_READS)
def test_text_files(tmp_path, target, form):
    assert cells(saved(tmp_path, (DUCKDB_READS | PYTHON_READS)[form])) == CELLS
    assert target.exists() == (form in PYTHON_READS)


@pytest.mark.parametrize("pad", ["", " ", "\u00a0", "\u3000"])
def test_identifiers_and_dates_are_staged_without_their_padding(tmp_path, pad):
    path = saved(tmp_path, f"{HEADER}{pad}007,1,2005-03-01{pad},61\n{pad},,,\n")
    source = reading.open_input(ColumnMap("incidence", RecordSource(file=str(path))))
    rows = duckdb.sql(f'select "written:patient_id", diagnosis_date from ({queries.staged(source)})').fetchall()
    assert rows == [("007", date(2005, 3, 1))]


def test_a_named_code_page_is_used(tmp_path):
    path = saved(tmp_path, CLEAN.replace("Genève", "Škofja Łoka").encode("cp1250"))
    assert cells(path, encoding="cp1250")["region"][0] == "Škofja Łoka"


def test_a_cell_may_hold_separators_quotes_and_line_ends(tmp_path):
    path = saved(tmp_path, CLEAN.replace("Genève", '"a, ""b""\nc"'))
    assert cells(path) == CELLS | {"region": ['a, "b"\nc', ""]}


def test_a_name_with_brackets_or_quotes_is_no_pattern(tmp_path):
    saved(tmp_path, HEADER, "it's 1.csv")
    assert cells(saved(tmp_path, CLEAN, "it's [1].csv")) == CELLS


@pytest.mark.parametrize(("name", "write"), [("a.dta", pyreadstat.write_dta), ("a.sav", pyreadstat.write_sav)])
def test_stata_and_spss_files_are_read_in_pieces(tmp_path, monkeypatch, name, write):
    monkeypatch.setattr(typed_files, "ROWS_AT_ONCE", 1)
    write(TYPED, str(tmp_path / name))
    assert cells(tmp_path / name) == CELLS


def test_sas_files():
    # Written by R's haven::write_sas, as no Python library can.
    assert cells(Path(__file__).with_name("two_patients.sas7bdat")) == CELLS


def workbook(folder, *sheets):
    book = openpyxl.Workbook()
    book.active.append(["Notes on this extract"])
    for title in sheets:
        sheet = book.create_sheet(title)
        for row in (
            ["Cases"],
            [],
            list(CELLS),
            [7, 1, datetime(2005, 3, 1), 61, "Genève"],
            [],
            ["08", 2, "2006-12-31"],
        ):
            sheet.append(row)
        sheet["A4"].number_format = "000"
    book.save(folder / "cases.xlsx")
    return folder / "cases.xlsx"


def test_a_workbook_is_read_from_the_sheet_that_has_the_columns(tmp_path):
    assert cells(workbook(tmp_path, "Data")) == CELLS


def test_a_workbook_with_two_such_sheets_needs_a_choice(tmp_path):
    path = workbook(tmp_path, "2005", "2006")
    with pytest.raises(Refusal, match=r"sheets 2005, 2006\. Choose one with `sheet`"):
        plan(path)
    assert cells(path, sheet="2006") == CELLS


ROW = "SECRET,1,2005-03-01,61\n"
REFUSED = {
    "line 3 has 5 cells, and the header has 4": HEADER + ROW + "SECRET,1,2005-03-01,61,5\n",
    "line 3 has 2 cells": HEADER + ROW + "SECRET,1",
    "quote near line 2 is not closed": HEADER + '"' + ROW + ROW,
    "quote near line 3 is not closed": HEADER + ROW + '"' + ROW + ROW.replace(",", '",', 1),
    "line 2 has over 100,000 characters": HEADER + "SECRET" * 20_000,
    "row 1 looks like a record": ROW + HEADER + ROW,
    "Add a header row": ROW + ROW,
    'column "sex" is given more than once': HEADER.replace("age", "age,SEX"),
    'no column "diagnosis_date".*Did you mean "diagnosis_dt"': HEADER.replace("_date", "_dt") + ROW,
    "it is empty": "\n\n",
    "it is not text": b"\x00\x00\x01SECRET",
    "Name its code page": (HEADER + ROW).encode() + b"\x81,1,2005-03-01,61\n",
    "mixes UTF-8 with another encoding": (CLEAN + "9,1,2005-03-01,61,Zürich\n").encode() + b"10,1,2005,61,\xe9\n",
    "damaged, cut short": gzip.compress((HEADER + ROW).encode())[:-12],
    "damaged": b"PAR1SECRET",
    "damaged.*Export it again": b"\xd0\xcf\x11\xe0SECRET",
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_faulty_file_is_refused_by_cause(tmp_path, target, message):
    with pytest.raises(Refusal, match=f"^cases.csv: .*{message}") as refusal:
        plan(saved(tmp_path, REFUSED[message]))
    assert "secret" not in str(refusal.value).lower()
    assert not list(target.rglob("*.csv"))


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(Refusal, match=r"there is no file .*absent"):
        plan(tmp_path / "absent*.csv")


def test_yearly_files_must_agree_on_the_columns_that_matter(tmp_path):
    saved(tmp_path, HEADER, "2005.csv")
    saved(tmp_path, HEADER.replace("age", "age,vital_status"), "2006.csv")
    with pytest.raises(Refusal, match=r'2005\.csv: it has no column "vital_status"'):
        plan(tmp_path / "*.csv")
