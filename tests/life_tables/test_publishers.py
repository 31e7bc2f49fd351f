"""Files in their publishers' forms give the rates of the plain table that they were made from."""

import numpy as np
import pandas as pd
import pytest

from cancer_survival.life_tables.reading import is_life_table
from life_tables.publishers import (
    AGES,
    ALL_RATES,
    MX,
    QX,
    RATE,
    SEXES,
    YEARS,
    across,
    age_in_each_block,
    eurostat,
    eurostat_sheet,
    eurostat_tsv,
    hmd,
    one_sex,
    one_year,
    projections,
    read,
    side_by_side,
    write,
)
from support.life_tables import GENEVA, rates

AS_RATES = {"columns": {"rate": "value"}}
LABELS = ("Probability of dying between exact ages (qx)", "Age specific death rate (Mx)", "Person-years lived (Lx)")
FORMS = {
    "ONS": (side_by_side(["Age", "Males", None, None, "Females"], ["x", "mx", "qx", None, "mx", "qx"], gap=[None]), {}),
    "ONS with the ages twice": ({"book.xlsx": {str(year): age_in_each_block(year) for year in YEARS}}, {}),
    "ONS with numbered tables": (
        side_by_side([None, "Table 1a: Males", None, "Table 1b: Females"], ["age", *["mx", "qx"] * 2]),
        {},
    ),
    "ONS's periods beside its cohorts": ({"a.xlsx": projections("period", QX) | projections("cohort", MX)}, {}),
    "sheets in Spanish": ({"a.xlsx": {"Hombres": one_sex("male"), "Mujeres": one_sex("female")}}, {}),
    "the measure in the file's name": (
        {"uk_qx.csv": across([["", "Male", "", "Female", ""], ["Age", *YEARS * 2]], [(QX, *c[1:]) for c in ALL_RATES])},
        {},
    ),
    "Eurostat's workbook": ({"a.xlsx": {f"Sheet {n}": eurostat_sheet(sex) for n, sex in enumerate(SEXES)}}, {}),
    "Eurostat from R": (eurostat("indic_de,sex,age,time,values", "{i},{s},{age},{year}-01-01,{value}"), {}),
    "Statistics Canada": (
        eurostat(
            "REF_DATE,Age group,Sex,Element,VALUE",
            "{year},{label},{sex},{i},{value}",
            ("Margin of error of the death rate (m.e.(mx))", "Death rate (mx)", "Life years lived (Lx)"),
        ),
        {},
    ),
    "labels that end their block": (side_by_side([None, None, "Men", None, "Women"], ["Age", *["mx", "qx"] * 2]), {}),
    "the age's header on top": (side_by_side(["Age", "Male", None, "Female"], [None, *["mx", "qx"] * 2]), {}),
    "a row of units": (
        side_by_side([None, "Males", None, "Females"], ["Age", *["mx", "qx"] * 2], ["years", *["rate"] * 4]),
        {},
    ),
    "sex and measure in one header": (side_by_side(["age", "male_mx", "qx (male)", "mx_f", "Female qx"]), {}),
    "one of the measures, by name": (
        side_by_side([None, "Males", None, "Females"], ["Age", "hazard", "risk", "hazard", "risk"]),
        {"columns": {"death_probability": "risk"}},
    ),
    "sexes above years": (
        {"a.csv": across([["", "Male", "", "Female", ""], ["Age", *YEARS * 2]], ALL_RATES)},
        AS_RATES,
    ),
    "years below the age's header": (
        {"a.csv": across([["Age", "Male", "Male", "Female", "Female"], ["", *YEARS * 2]], ALL_RATES)},
        AS_RATES,
    ),
    "years across, on sheets that name sex and measure": (
        {"a.xlsx": {f"{s}s qx": across([["Age", *YEARS]], [(QX, s, year) for year in YEARS]) for s in SEXES}},
        {},
    ),
    "years across, with the measure in the settings": (
        {f"{sex}.csv": across([["Age", *YEARS]], [(QX, sex, year) for year in YEARS]) for sex in SEXES},
        {"columns": {"death_probability": "value"}},
    ),
    "a sheet for each sex": ({"a.xlsx": {"M": one_sex("male"), "F": one_sex("female"), "Total": one_sex("male")}}, {}),
    "a sheet for each year": ({"a.xlsx": {f"Table {year}": one_year(year) for year in YEARS}}, {}),
    "years in the titles": ({"a.xlsx": {f"T{y - 2000}": [[f"Deaths in {y}"], *one_year(y)] for y in YEARS}}, {}),
    "a file for each year": ({f"lt_{year}.csv": one_year(year) for year in YEARS}, {}),
    "files named for their sex": ({"lt_male.csv": one_sex("male"), "LifeTableFemales.csv": one_sex("female")}, {}),
    "a file for each sex": (
        {"a.csv": one_sex("male"), "b.csv": one_sex("female")},
        {"file": {"male": "a.csv", "female": "b.csv"}},
    ),
    "HMD": (
        {
            "a.txt": hmd("male", "period 1x1), Males"),
            "b.txt": hmd("female", "period 1x1), Females"),
            "c.txt": hmd("male", "period 1x1), Total"),
        },
        {},
    ),
    "HMD without titles": (
        {"mltper_1x1.txt": hmd("male"), "SWE.fltper_1x1.txt": hmd("female"), "bltper_1x1.txt": hmd("male")},
        {},
    ),
    "HMD's rates": (
        {
            "Mx_1x1.txt": "Examplia, Death rates (period 1x1), \tModified: 2020\n\nYear  Age  Female  Male  Total\n"
            + "".join(f"{y}  {a}  {MX['female', y, a]}  {MX['male', y, a]}  .\n" for y in YEARS for a in AGES)
        },
        {},
    ),
    "Eurostat's SDMX-CSV": (
        eurostat("DATAFLOW,indic_de,sex,age,TIME_PERIOD,OBS_VALUE,OBS_FLAG", "E:D(1.0),{i},{s},{age},{year},{value},e"),
        {},
    ),
    "Eurostat's labels": (
        eurostat("TIME,SEX,AGE,INDIC_DE,Value", "{year},{sex},{age},{i},{value}", LABELS, labelled=True),
        {},
    ),
    "Eurostat's labels beside codes": (
        eurostat(
            "STRUCTURE,indic_de,sex,Sex,age,Age class,TIME_PERIOD,Time,OBS_VALUE,Observation value",
            "dataflow,{i},{s},{sex},{age},{label},{year},,{value},",
        ),
        {},
    ),
    "Eurostat's labels after codes": (
        eurostat("indic_de,sex,age,TIME_PERIOD,OBS_VALUE", "{i}:Its label,{s}:{sex},{age}:{label},{year},{value}"),
        {},
    ),
    "Eurostat, picked by its own headers": (
        eurostat("indic_de,sex,age,TIME_PERIOD,OBS_VALUE", "{i},{s},{age},{year},{value}"),
        {"only": {"indic_de": "DEATHRATE"}, "columns": {"rate": "OBS_VALUE"}},
    ),
    "Eurostat's TSV": (eurostat_tsv(range(2000, 2013)), {"only": {"geo": "X1"}}),
    "Eurostat's TSV of few years": (eurostat_tsv(YEARS), {"only": {"geo": "X1"}}),
}


@pytest.mark.parametrize(("files", "settings"), FORMS.values(), ids=FORMS)
def test_form_gives_the_plain_rates(tmp_path, files, settings):
    found = read(tmp_path, files, **settings)
    pd.testing.assert_series_equal(rates(found), RATE, rtol=1e-9, atol=0)
    assert found.warnings == []


WHO = GENEVA.head(19).assign(sex="male", year=2010, q=[*GENEVA.death_probability[:18], 1])
RANGES = ["1-4", *(f"{age}-{age + 4}" for age in range(5, 85, 5))]
WHO_MEASURES = {
    ("LIFE_0000000029", "nMx - age-specific death rate between ages x and x+n"): WHO.rate,
    ("LIFE_0000000030", "nqx - probability of dying between ages x and x+n"): WHO.q,
    ("LIFE_0000000033", "nLx - person-years lived between ages x and x+n"): WHO.age * 1000,
}
WHO_AGES = ["&lt;1 year", *(f"{ages} years" for ages in RANGES), "85+ years"]
WHO_FORMS = {
    "download": (",,2010,2010,2009\nIndicator,Age Group,Both sexes, Male,Male", "{name},{age},1,{value},", WHO_AGES),
    "codes": (
        "GHO (CODE),YEAR (CODE),AGEGROUP (CODE),SEX (CODE),Display Value,Numeric",
        "{code},2010,AGE{age},MLE,0,{value}",
        ["LT1", *RANGES, "85PLUS"],
    ),
    "portal": (
        "IndicatorCode,Indicator,Period,Dim1 type,Dim1,Dim2 type,Dim2,FactValueNumeric,Value",
        "{code},{name},2010,Sex,Male,Age Group,{age},{value},0",
        WHO_AGES,
    ),
    "OData": (
        "IndicatorCode,TimeDim,Dim1Type,Dim1,Dim2Type,Dim2,Value,NumericValue",
        "{code},2010,SEX,SEX_MLE,AGEGROUP,AGEGROUP_YEARS{age},0,{value}",
        ["00-01", *RANGES, "85PLUS"],
    ),
}


@pytest.mark.parametrize(("header", "line", "ages"), WHO_FORMS.values(), ids=WHO_FORMS)
def test_who_gives_probabilities_and_the_open_groups_rate(tmp_path, header, line, ages):
    lines = [
        line.format(code=code, name=name, age=age, value=value)
        for (code, name), values in WHO_MEASURES.items()
        for age, value in zip(ages, values, strict=True)
    ]
    found = rates(read(tmp_path, {"data.csv": "\n".join([header, *lines])}))["male", 2010]
    assert 1 - np.exp(-found[70:75].sum()) == pytest.approx(0.21597)
    assert found[85:].to_dict() == {85: 0.174174}


def test_a_life_table_is_told_from_a_file_of_patients(tmp_path):
    patients = {
        "cases.csv": "id,sex,born,checked\nP1,female,1950-05-20,X\n",
        "merged.csv": "sex,age,stage,rate\n1,2,3,4",
    }
    write(tmp_path, FORMS["ONS"][0] | eurostat_tsv(YEARS) | patients)
    assert {path.name for path in tmp_path.iterdir() if is_life_table(path)} == {"book.xlsx", "estat.tsv"}
    assert "P1" not in read(tmp_path, {}, file="cases.csv").refusal
