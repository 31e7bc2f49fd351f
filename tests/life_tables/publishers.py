"""Makes up files in their publishers' forms from one plain table."""

import numpy as np
import pandas as pd
from openpyxl import Workbook

from cancer_survival.config.life_table import LifeTable
from cancer_survival.life_tables.reading import read_life_table
from support.life_tables import plain_table

PLAIN = plain_table()
RATE = PLAIN.set_index(["sex", "year", "age"]).rate
AGES, YEARS, SEXES = range(100), (2010, 2011), ("male", "female")
MX = RATE.to_dict()
QX = (1 - np.exp(-RATE)).to_dict()


def write(folder, files):
    """Each file is text, a list of rows, or a workbook's sheets."""
    for name, content in files.items():
        if isinstance(content, dict):
            book = Workbook()
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(folder / name)
        else:
            text = content if isinstance(content, str) else pd.DataFrame(content).to_csv(header=False, index=False)
            (folder / name).write_text(text, encoding="utf-8")


def read(folder, files, **settings):
    write(folder, files)
    return read_life_table(LifeTable(**{"file": "*"} | settings), folder)


def one_sex(sex):
    return [["year", "age", "mx"], *([year, age, MX[sex, year, age]] for year in YEARS for age in AGES)]


def one_year(year):
    return [["sex", "age", "mx"], *([sex, age, MX[sex, year, age]] for sex in SEXES for age in AGES)]


def across(headers, cells):
    """A row for each age under these header rows, with a column for each (measure, sex, year), or blank for None."""
    return [*headers, *([age, *(cell and cell[0][(*cell[1:], age)] for cell in cells)] for age in AGES)]


def side_by_side(*headers, gap=()):
    def sheet(year):
        cells = [(MX, "male", year), (QX, "male", year), *gap, (MX, "female", year), (QX, "female", year)]
        return [["National life tables"], [], *across(headers, cells), [], ["Source: made up in 2024"]]

    return {"book.xlsx": {"Notation": [["mx"], ["is a rate at age x"]], **{str(year): sheet(year) for year in YEARS}}}


def age_in_each_block(year):
    rows = ([age, MX["male", year, age], None, age, MX["female", year, age]] for age in AGES)
    return [["Males", None, None, "Females"], ["age", "mx", None, "age", "mx"], *rows]


def hmd(sex, title=None):
    lines = [f"Examplia, Life tables ({title}\tLast modified: 01 Jan 2020;  Methods Protocol: v6", ""] if title else []
    rows = [["Year", "Age", "mx", "lx", "Lx", "ex"]]
    rows += [[year, "99+" if age == 99 else age, mx, 1, 2, "."] for year, age, mx in one_sex(sex)[1:]]
    return "\n".join(lines + ["".join(f"{cell:>12}" for cell in row) for row in rows])


def eurostat(header, line, indicators=("PROBDEATH", "DEATHRATE", "TOTPYLIVED"), labelled=False):
    lines = [header]
    for (sex, year, age), mx in MX.items():
        code = {0: "Y_LT1", 99: "Y_GE99"}.get(age, f"Y{age}")
        label = {0: "Less than 1 year", 99: "99 years or over"}.get(age, f"{age} years")
        for indicator, value in zip(indicators, [0.5, mx, "1 234 567"], strict=True):
            cells = {"i": indicator, "age": label if labelled else code, "label": label, "year": year}
            lines.append(line.format(**cells, s=sex[0].upper(), sex=f"{sex.title()}s", value=value))
            if sex == "male":
                lines.append(line.format(**cells, s="T", sex="Total", value=0.1))
    return {"demo_mlifetable.csv": "\n".join(lines)}


def eurostat_sheet(sex):
    title = [["Demographic indicator", None, "Age specific death rate (Mx)"], ["Sex", None, f"{sex.title()}s"]]
    title += [["Geopolitical entity (reporting)", None, "Examplia"], []]
    rows = ([f"{age} years", MX[sex, 2010, age], "e", MX[sex, 2011, age]] for age in AGES)
    return [*title, ["TIME", "2010", None, "2011"], ["AGE (Labels)"], *rows, [], [":", "not available"]]


def projections(kind, values):
    header = [["Exact age (years)", *YEARS]]
    return {f"{sex}s {kind} qx": across(header, [(values, sex, year) for year in YEARS]) for sex in SEXES}


def eurostat_tsv(years):
    def values(sex, age, geo):
        return "\t".join(
            f"{MX[sex, year, age] * geo:g} {'ep' * (age % 2)}" if year in YEARS else ": " for year in years
        )

    lines = ["freq,indic_de,sex,age,geo\\TIME_PERIOD\t" + "\t".join(f"{year} " for year in years)]
    for sex in SEXES:
        for code, age in {**{f"Y{age}": age for age in range(1, 99)}, "Y_GE85": 90, "Y_GE99": 99, "Y_LT1": 0}.items():
            lines += [f"A,DEATHRATE,{sex[0].upper()},{code},X{geo}\t{values(sex, age, geo)}" for geo in (1, 2)]
    return {"estat.tsv": "\n".join(lines)}


ALL_RATES = [(MX, sex, year) for sex in SEXES for year in YEARS]
