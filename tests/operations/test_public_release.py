"""The headline tables and the public folder, against the warehouse that they come from."""

import base64
import gzip
import json
import re

import pandas as pd
import pytest
from openpyxl import load_workbook

from cancer_survival.config.settings import read_settings
from cancer_survival.errors import Refusal
from cancer_survival.operations.outcomes import Stopped
from cancer_survival.publishing.public import words
from cancer_survival.publishing.public.site_codes import icd_codes
from cancer_survival.publishing.public.tables import PUBLIC
from cancer_survival.statistics.reliability import WORDS
from support.publishing import AWKWARD_LABEL, REGISTRY_NAME

KEYS = ["analysis", "stratum", "years"]
DEMO_HEADLINES = """
    select *, round(estimate, 3) as rounded from survival_estimates join survival_strata using (analysis, stratum)
    where method = 'pohar_perme' and standardisation = if(analysis in ('by_site', 'colorectal'), 'none', 'direct')
"""


def headlines_file(project):
    return pd.read_csv(project.published / "public/headlines.csv")


def change_settings(project, change):
    with project.warehouse() as warehouse:
        change(warehouse.settings)
        warehouse.connection.execute("update int_survival__settings set settings = ?", [json.dumps(warehouse.settings)])


def test_every_stratum_of_100_cases_has_each_of_its_five_years(demo):
    large = demo.private(f"from ({DEMO_HEADLINES}) where cases >= 100 and years in (1, 2, 3, 4, 5)")
    rows = large.merge(headlines_file(demo), on=KEYS, how="left", suffixes=("_exact", ""), validate="1:1")
    assert len(rows) == 5 * len(demo.private("from survival_strata where cases >= 100")) > 300
    assert rows["estimate"].notna().all()
    for column in ("estimate", "lower", "upper"):
        assert list(rows[column]) == list(rows[f"{column}_exact"].round(3))


def test_a_chart_of_the_curves_that_is_filtered_only_by_analysis_is_right(demo):
    exact = demo.private(DEMO_HEADLINES).set_index(KEYS)["rounded"]
    for analysis in demo.public("from survival_analyses")["analysis"]:
        rows = demo.public("from survival_headline_curves where analysis = ?", analysis)
        assert rows.drop(columns="note").notna().all(axis=None)
        chart = rows.pivot_table("estimate", index="years", columns="label", aggfunc="sum")
        assert len(chart.columns) == len(
            demo.private("from survival_strata where analysis = ? and cases > 0", analysis)
        )
        for label, stratum in rows.groupby("label")["stratum"].first().items():
            line = chart[label].loc[: chart[label].last_valid_index()]  # a gap before its end would break it
            assert list(line) == [1, *(exact[analysis, stratum, years] for years in line.index[1:])]
            assert {0, 1, 2, 3} <= set(line.index)


def test_patients_are_those_diagnosed_under_the_period_approach_too(demo):
    first_tumours = demo.private("""
        select site_group, count(*) filter (year(diagnosed) >= 2015) as patients from (
            select site_group, min(diagnosis_date) as diagnosed from audit_survival__records
            where exclusion_reason = 'included' group by site_group, patient_id
        ) group by all order by all
    """)["patients"]
    staff = demo.public("from survival_strata where analysis = 'headline' order by site_group")
    assert list(staff["diagnosed"]) == list(first_tumours)
    assert (staff["cases"] > staff["diagnosed"]).all()
    public = demo.public("from survival_headlines where analysis = 'headline' and years = 1")
    assert list(public["patients"]) == [5 * round(count / 5) for count in first_tumours]
    assert demo.public("from survival_summary where approach in ('complete', 'cohort') and cases != diagnosed").empty


def test_the_release_says_whose_patients_these_are(demo, refreshed):
    analyses = demo.public("from survival_analyses").set_index("analysis")
    assert list(analyses.loc["headline", ["first_year", "last_year"]]) == [2015, 2019]
    assert list(analyses.loc["by_site", ["first_year", "last_year", "measure"]]) == [2005, 2019, "Net survival"]
    sites = demo.public("from survival_sites").set_index("label")["icd_codes"]
    assert (sites["Colorectal"], sites["Prostate"]) == ("C18-C20", "C61")
    assert set(demo.public("from survival_headlines where analysis = 'colorectal'")["site_group"]) == {"All selected"}
    assert list(refreshed.public("select registry_name, is_demo from survival_release").iloc[0]) == [
        REGISTRY_NAME,
        False,
    ]
    titles = ["Survival by site", "Survival of selected patients by clinic", "Lately", "Survival"]
    assert list(refreshed.public("from survival_analyses")["title"][:4]) == titles


def test_every_site_has_its_quality_from_rounded_counts(demo):
    rows = demo.public("from survival_public_quality")
    exact = demo.private("""
        select count(*) filter (basis_of_diagnosis = 'death_certificate') as certified from audit_survival__records
        where exclusion_reason != 'duplicate' group by rollup (site_group) order by site_group nulls first
    """)
    assert list(rows["death_certificate_only"]) == [5 * round(count / 5) for count in exact["certified"]]
    shares = (rows["death_certificate_only"] / rows["records"]).round(3)
    assert list(rows["share_death_certificate_only"]) == list(shares)


def test_the_public_folder_has_no_warning_setting_name_or_path(refreshed):
    folder = refreshed.published / "public"
    assert {path.name for path in folder.iterdir()} == {"headlines.csv", "headlines.xlsx", "report.html"}
    workbook = load_workbook(folder / "headlines.xlsx")
    assert workbook.sheetnames == [name.removeprefix("survival_") for name in PUBLIC]
    text = (folder / "headlines.csv").read_text() + str([list(sheet.values) for sheet in workbook]) + page_text(folder)
    assert "ordinary" in page_text(folder)
    warnings = refreshed.private("from survival_warnings")["message"]
    assert len(warnings)
    assert not [message for message in warnings if message[-40:] in text]
    assert not re.findall(r"survival_(?:inputs|publishing|max|closing)\w*|audit_\w+|data/\w+\.csv|[PXN]\d{8}", text)
    assert not re.findall(r"standard_error|\"deaths\"|sha256|patient_id", text)
    assert str(refreshed.folder) not in text


def page_text(folder):
    """The page with its packed data unpacked."""
    page = (folder / "report.html").read_text()
    packed = re.findall(r"H4sI[A-Za-z0-9+/=]+", page)
    return page + "".join(gzip.decompress(base64.b64decode(each)).decode() for each in packed)


def test_small_strata_and_thin_years_have_no_figures(project):
    project.publish(public={"minimum_at_risk": 130})
    rows = project.public("from survival_headlines where analysis = 'clinics'").set_index(["clinic", "years"])
    assert rows.loc[["tiny", "small"], ["estimate", "lower", "upper", "patients"]].isna().all(axis=None)
    assert set(rows.loc[["tiny", "small"], "note"]) == {"Withheld: fewer than 25 patients"}
    at_risk = project.private("""
        select at_risk from survival_estimates
        where stratum = 'clinic=ordinary' and method = 'pohar_perme' and years % 1 = 0 order by years
    """)["at_risk"]
    assert list(rows.loc["ordinary", "estimate"].isna()) == list(at_risk < 130)
    assert 0 < (at_risk < 130).sum() < 5
    assert set(project.public("from survival_headline_curves")["clinic"]) == {"All", "ordinary", AWKWARD_LABEL}
    assert f"'{AWKWARD_LABEL}" in set(headlines_file(project)["clinic"])


def test_the_years_the_names_and_the_staffs_minimum_are_settings(project):
    project.publish(headline_years=[1, 2.5, 10], minimum_cases=301, public={"name_withheld": False, "round_to": 100})
    rows = headlines_file(project)
    years = {"sites": {1, 2.5}, "clinics": {1, 2.5}, "recent": {1, 2.5}, "everyone": {1, 2.5, 10}}
    assert dict(rows.groupby("analysis")["years"].agg(set)) == years
    assert set(rows["clinic"]) == {"All", f"'{AWKWARD_LABEL}"}
    assert set(rows["patients"] % 100) == {0}
    project.publish(headline_years=[])
    assert headlines_file(project).empty
    assert project.public("from survival_headline_curves").empty


def test_no_codes_are_claimed_for_a_registrys_own_site_groups(refreshed):
    sites = refreshed.public("from survival_sites")
    assert "Lung" in set(sites["label"])
    assert sites["icd_codes"].isna().all()


def test_a_grouping_variable_may_be_named_like_one_of_our_columns(refreshed):
    (row,) = refreshed.public("from survival_headlines where analysis = 'clashing'").itertuples()
    assert (row.diagnosed, row.note_group, row.years) == ("by screening", "none", 0.5)
    (row,) = refreshed.public("from survival_strata where analysis = 'clashing'").itertuples()
    assert (row.diagnosed, row.cases_diagnosed) == ("by screening", row.cases)


def test_an_analysis_can_choose_its_headline(project):
    (row,) = project.public("from survival_headlines where analysis = 'recent'").itertuples()
    sql = "from survival_estimates where analysis = 'recent' and method = 'kaplan_meier' and years = 1"
    assert (row.measure, row.estimate) == ("Observed survival", round(project.private(sql)["estimate"][0], 3))
    change_settings(
        project, lambda settings: settings["analyses"][0]["headline"].update(method="loss_adjusted_logistic")
    )
    with pytest.raises(Stopped, match=r"survival_analyses\.sites\.headline: the analysis has no estimates by loss_"):
        project.publish()


@pytest.mark.parametrize(
    ("analysis", "message"),
    [
        ({"headline": {"method": "ederer2"}}, "needs a life table"),
        ({"headline": {"standardisation": "direct"}}, "needs a standard"),
        (
            {"headline": {"method": "hakulinen"}, "approach": "period", "period": ["2015-01-01", "2019-12-31"]},
            "undefined",
        ),
    ],
)
def test_a_headline_that_cannot_exist_is_refused(analysis, message):
    variables = {"survival_closing_date": "2019-12-31", "survival_inputs": {"incidence": {"file": "incidence.csv"}}}
    with pytest.raises(Refusal, match=message):
        read_settings(variables | {"survival_analyses": [{"name": "a"} | analysis]})


def test_no_public_note_advises_the_registry_or_bounds_a_count():
    notes = {words.of_note(note) for note in WORDS.values()} - {None}
    assert len(notes) > 8
    assert not [note for note in notes if re.search(r"_|check|use |few (cases|deaths|at risk)|no cases", note.lower())]
    assert words.of_note("few cases; wide standard error; a note of a later version: set x") == (
        "Imprecise; to be read with caution"
    )


def test_levels_that_would_read_the_same_stay_apart():
    found = words.of_levels("site_group", ["other_skin", "lung", "Lung", "all", "missing"])
    assert list(found.values()) == ["Other skin", "lung", "Lung", "all", "Not recorded"]


def test_a_sites_codes_name_what_narrower_rules_take():
    columns = ("site_group", "first_site", "last_site", "first_morphology", "last_morphology")
    rules = [
        ("leukaemia", "C91", "C95", None, None),
        ("acute", "c91.0", "C910", None, None),
        ("leukaemia", None, None, 9800, 9948),
        ("acute", None, None, 9811, 9819),
        ("skin", "C44", "C44", None, None),
        ("melanoma", "C44", "C44", 8720, 8790),
    ]
    codes = icd_codes([dict(zip(columns, rule, strict=True)) for rule in rules])
    assert codes["leukaemia"] == "C91-C95 (except C91.0); morphology 9800-9948 (except morphology 9811-9819)"
    assert codes["acute"] == "C91.0; morphology 9811-9819"
    assert codes["skin"] == "C44 (except C44 with morphology 8720-8790)"
