"""Files that are unclear or faulty: what is assumed, what is said, and what is refused."""

import zipfile

import numpy as np
import pytest

from cancer_survival.operations.fingerprints import fingerprint
from life_tables.publishers import (
    ALL_RATES,
    MX,
    PLAIN,
    QX,
    RATE,
    SEXES,
    YEARS,
    across,
    eurostat,
    eurostat_tsv,
    hmd,
    one_sex,
    one_year,
    projections,
    read,
    side_by_side,
    write,
)
from support.life_tables import rates


def test_the_indicator_outranks_a_mistaken_setting(tmp_path):
    rows = [["indic_de", "sex", "year", "age", "value"], *(["PROBDEATH", *cell, q] for cell, q in QX.items())]
    found = read(tmp_path, {"a.csv": rows}, columns={"rate": "value"})
    assert rates(found).tolist() == pytest.approx(RATE.tolist())
    assert "the indicator says death_probability" in found.warnings[0]


DOUBTS = {
    "nothing says what its numbers measure": ({"a.csv": across([["Age", *SEXES]], ALL_RATES[::2])}, {}),
    "names rate, whose header says death_probability": (
        {"a.csv": PLAIN.rename(columns={"rate": "qx"}).to_csv(index=False)},
        {"columns": {"rate": "qx"}},
    ),
    "called a cohort table": ({"a.xlsx": projections("cohort", QX)}, {}),
    "hard to believe": ({"a.csv": PLAIN.assign(rate=PLAIN.rate / 5).to_csv(index=False)}, {}),
}


@pytest.mark.parametrize("message", DOUBTS)
def test_what_had_to_be_assumed_is_said(tmp_path, message):
    files, settings = DOUBTS[message]
    assert message in read(tmp_path, files, **settings).warnings[0]


def test_an_open_group_without_a_rate_takes_it_from_its_life_expectancy(tmp_path):
    rows = [["male", f"AGEGROUP_AGE{age or 'LT1'}", QX["male", 2010, age], ""] for age in range(85)]
    found = read(tmp_path, {"a.csv": [["sex", "age", "qx", "ex"], *rows, ["male", "AGEGROUP_AGE85PLUS", 1, 5]]})
    assert found.rated[0][1][84:] == pytest.approx([MX["male", 2010, 84], 1 / 5])


def test_only_picks_one_of_the_years_that_run_across(tmp_path):
    found = rates(read(tmp_path, eurostat_tsv(YEARS), only={"geo": "X1", "year": 2011}))
    assert found.tolist() == pytest.approx(RATE[:, 2011].tolist())


def test_a_sheet_that_gives_nothing_is_named(tmp_path):
    sheets = {"2009": one_year(2010)[:1], "2010": one_year(2010), "Draft": [["age", "mx"], [0, 1]]}
    empty, unread = read(tmp_path, {"a.xlsx": sheets}).warnings
    assert empty == 'a.xlsx, sheet "2009": it has no rows below its header.'
    assert "and not Draft" in unread


def test_overlapping_periods_on_sheets_serve_their_middle_years(tmp_path):
    found = rates(read(tmp_path, {"a.xlsx": {"2010-2012": one_year(2011), "2009-2011": one_year(2010)}}))
    assert found["male", :, 70].tolist() == [MX["male", year, 70] for year in (2010, 2010, 2011, 2011)]


def test_the_files_of_an_archive_are_named_for_their_sex(tmp_path):
    with zipfile.ZipFile(tmp_path / "hmd.zip", "w") as archive:
        for sex in SEXES:
            archive.writestr(f"STATS/{sex[0]}ltper_1x1.txt", hmd(sex))
    assert rates(read(tmp_path, {})).tolist() == RATE.tolist()


@pytest.mark.parametrize(("labels", "female", "warnings"), [(["Female", "Male"], 1, 2), (["Mies", "Nainen"], 2, 0)])
def test_a_value_label_or_its_code_says_which_sex_is_which(tmp_path, labels, female, warnings):
    table = PLAIN.assign(sex=np.where(PLAIN.sex == "female", female, 3 - female))
    table.to_stata(tmp_path / "popmort.dta", write_index=False, value_labels={"sex": dict(enumerate(labels, 1))})
    found = read(tmp_path, {})
    assert rates(found).tolist() == RATE.tolist()
    assert len(found.warnings) == warnings


LINES = PLAIN.to_csv(index=False)
REFUSALS = [
    ({"mltper_1x1.txt": hmd("male")}, {"file": {"female": "mltper_1x1.txt"}}, "and the file's name says male"),
    ({"a.csv": [["sex", "age", "mx"], ["m", 0, 0]]}, {"file": {"female": "a.csv"}}, "has no rows of that sex"),
    ({"isle_of_man.csv": one_sex("female")}, {}, "or give a file for each sex"),
    ({"a.csv": one_sex("male"), "female.csv": one_sex("female")}, {}, 'a.csv: it has no column "sex", as others have'),
    ({"a.txt": hmd("male", "cohort 1x1), Males")}, {}, "by year of birth"),
    ({"mltcoh_1x1.txt": hmd("male")}, {}, "by year of birth"),
    ({"a.xlsx": {"North": one_year(2010), "South": one_year(2011)}}, {}, "Or choose one `sheet`"),
    ({"a.xlsx": {"North": one_year(2010)}}, {"sheet": "Nord"}, 'it has no sheet "Nord"'),
    (eurostat_tsv(YEARS), {}, "They also differ in: geo"),
    (eurostat("indic_de,sex,age,Value", "{i},{s},{age},{value}", "ABC"), {}, "no indicator is known to give mortality"),
    ({"male.csv": across([["Age", *YEARS]], ALL_RATES[:2])}, {}, "as in columns: {rate: value}"),
    (side_by_side([None, "North", None, "South"], ["Age", *["mx", "qx"] * 2]), {}, '"mx" is given more than once'),
    ({"a.csv": LINES.replace("0.00052", "0,00052", 1)}, {}, "line 2 has 5 cells, and the header has 4"),
    ({"male.csv": "mx,age\n0.1,84\n0.2,85 und mehr"}, {}, 'age "85 und mehr" is not understood'),
    ({"male.csv": "mx,age\n0.1,0\n0.2,01-Apr"}, {}, "A spreadsheet may have taken an age group for a date"),
    ({"a.csv": LINES[: LINES.rindex(",")]}, {}, "line 401 has 3 cells"),
    ({"a.csv": LINES.replace("0.00052", '"0.00052', 1)}, {}, "a double quote near line 2"),
]


@pytest.mark.parametrize(("files", "settings", "message"), REFUSALS, ids=[case[2] for case in REFUSALS])
def test_refusal(tmp_path, files, settings, message):
    found = read(tmp_path, files, **settings)
    assert message in found.refusal
    assert found.rated == []


def test_text_in_another_code_page_asks_for_its_name(tmp_path):
    (tmp_path / "a.csv").write_bytes(f"生命表、\n{LINES}".encode("cp932"))
    assert "Name its code page" in read(tmp_path, {}).refusal


def test_a_reading_says_what_each_column_was_taken_for(tmp_path):
    found = read(tmp_path, {"male.csv": [["Age", "mx", "dx"], [40, 0.1, 5], [41, 0.1, 5]]})
    assert found.columns == {"Age": "age", "mx": "rate", "(the file's name)": "sex"}
    assert [(it.label.sex, it.age, it.years) for it in found.expectancies] == [("male", 40, pytest.approx(10))]


def test_the_fingerprint_covers_the_file_of_each_sex(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, dict(zip("abc", "123", strict=True)))
    assert len({fingerprint(None, {"file": {"male": m, "female": f}}) for m, f in ("ab", "ba", "ac", "cb")}) == 4
