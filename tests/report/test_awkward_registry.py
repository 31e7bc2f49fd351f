"""A small registry with awkward labels, tiny regions, no life table and no censoring: survival is a plain share."""

import math
import shutil
from xml.etree import ElementTree

import duckdb
import pandas as pd
import pytest

from cancer_survival.cli import main
from support.pipeline import write_inputs
from support.report import refresh

MARKUP = "</script><b>B</b><br>&amp; <!--"
FORMULA = '=1+1;-2 "Črna" $x %{y}'
# Patients, and those of them who die in the first year. The others outlive the analysis.
REGIONS = {
    "constructor": (400, 200),
    "007": (400, 200),
    MARKUP: (400, 260),
    FORMULA: (100, 40),
    "small": (20, 10),
    "tiny": (4, 2),
}


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    fates = [(region, number < deaths) for region, (cases, deaths) in REGIONS.items() for number in range(cases)]
    incidence = pd.DataFrame(fates, columns=["region", "dies"]).rename_axis("patient_id").reset_index()
    incidence = incidence.assign(sex="female", age=60, diagnosis_date="2010-01-01", arm=incidence.index % 2)
    incidence["fate"] = incidence["dies"].map({True: "dies", False: "lives"})
    deaths = incidence.loc[incidence.pop("dies"), ["patient_id"]].assign(death_date="2010-06-15")
    variables = {
        "survival_closing_date": "2020-12-31",
        "survival_inputs": write_inputs(folder, incidence=incidence, deaths=deaths),
        "survival_analyses": [
            {"name": "regions", "by": ["region"], "years": 3, "confidence_level": 0.9},
            {"name": "nobody", "by": ["region"], "ages": [0, 14]},
            {"name": "everyone"},
            {"name": "brief", "title": "Brief", "by": ["arm"], "methods": ["actuarial"], "at_years": [2]},
            {"name": "survivors", "title": MARKUP, "where": "fate = 'lives'"},
        ],
        "survival_publishing": {"registry_name": MARKUP + FORMULA},
        "survival_comparisons": [{"name": "arms", "analysis": "regions", "compare": "arm"}],
        "survival_regressions": [
            {"name": "regions", "analysis": "everyone", "model": "cox", "covariates": ["region"]},
            {"name": "arms", "analysis": "regions", "model": "cox", "covariates": ["arm"]},
        ],
    }
    return refresh(folder, variables)


def test_the_funnel_finds_the_outliers(published, read):
    # The average is 610 / 1320 = 0.462. Standard errors are binomial, so z is -4.7 for MARKUP, 2.8 for FORMULA, and
    # 1.5 for the regions at 50%.
    reader = read(published / "report.html")
    assert {region: cells[-1] for region, cells in reader.table("regions", "furthest first").items()} == {
        MARKUP: "Below the 99.8% limit",
        FORMULA: "Above the 95% limit",
        "007": "Within the limits",
        "constructor": "Within the limits",
        "small": "Too few to judge",
        "tiny": "Withheld",
    }
    average, outer, *_, outliers, _ = reader.traces("regions", "survival by region")
    assert average["y"][0] == pytest.approx(610 / 1320)
    assert outer["y"][-1] == pytest.approx(610 / 1320 + 3.090232 / math.sqrt(outer["x"][-1]))
    assert (outliers["x"], outliers["y"]) == (pytest.approx([400 / (0.35 * 0.65)], rel=1e-3), [0.35])


def test_labels_stay_text_in_the_page_its_charts_and_its_files(published, read):
    reader = read(published / "report.html")
    assert set(reader.table("summary", "with 90%")) == set(REGIONS)
    assert set(reader.page.locator("#summary .ytick").all_text_contents()) == set(REGIONS)
    assert set(reader.page.locator("#curves .legendtext").all_text_contents()) == {f"Region {r}" for r in REGIONS}
    assert {f"Region: {MARKUP}", f"Region: {FORMULA}"} < set(reader.page.locator("#models .ytick").all_text_contents())
    assert reader.page.locator("main b").count() == 0

    reader.choose("curves", {"Curves": "One group only", "Region": MARKUP})
    svg = ElementTree.fromstring(reader.save("curves", "since diagnosis", "SVG"))
    assert f"Region {MARKUP} · Observed survival" in "".join(svg.itertext())

    saved = {row["Region"]: row for row in reader.saved_rows("summary", "with 90%")}
    assert set(saved) == set(REGIONS) - {FORMULA} | {"'=1+1;'-2 \"Črna\" $x %{y}"}
    assert saved[MARKUP]["After 3 years, %"] == "35"
    assert (saved["tiny"]["After 3 years, %"], saved["tiny"]["After 3 years, %: note"]) == ("", "withheld")


def test_gaps_are_marked_or_left_out_and_never_drawn_as_zero(published, read):
    reader = read(published / "report.html")
    assert {"Regions", "Trends", "Changes since the last refresh"}.intersection(reader.sections()) == {"Regions"}
    assert reader.page.locator("#detail .chart").count() == 0
    assert 'The analysis "nobody" has no patients.' in reader.page.locator("main").inner_text()

    table = reader.table("summary", "with 90%")
    assert table["tiny"] == ["withheld"] * 3
    assert table["small"][1].startswith("† 50.0")
    assert table["007"][1].startswith("50.0")
    dots = reader.traces("summary", "by region")[0]
    drawn = dict(zip(table, zip(dots["x"], dots["marker"]["color"], strict=True), strict=True))
    assert (drawn["tiny"][0], drawn["small"]) == (None, (0.5, "white"))

    reader.choose("curves", {"Curves": "One group only", "Region": "tiny"})
    assert not any(any(trace["y"]) for trace in reader.traces("curves", "since diagnosis"))
    assert "withheld: few cases" in reader.figure("curves", "since diagnosis").text_content()
    reader.choose("models", {"Model": "Arms", "Region": "tiny"})
    assert reader.table("models", "Effects")["Arm: 1"] == ["withheld"] * 2
    reader.choose("comparisons", {"Region": "tiny"})
    assert "Withheld" in reader.page.locator("#comparisons").inner_text()


def test_the_public_report_withholds_more_and_says_why(published, read):
    reader = read(published / "public/report.html")
    table = reader.table("summary", "with 90%")
    assert (table["small"], table["007"][0]) == (["withheld"] * 4, "400")
    reader.choose("curves", {"Curves": "One group only", "Region": "small"})
    assert "withheld: fewer than 25 patients" in reader.figure("curves", "since diagnosis").text_content()
    # Of the 1,324 patients, 612 live.
    overall, regions = reader.page.locator("#main-points li").all_inner_texts()
    assert overall.startswith("For patients diagnosed in 2010, five-year observed survival was 46.2%")
    assert f"from 35.0% (region {MARKUP}) to 60.0% (region {FORMULA}), among the four with firm figures" in regions


@pytest.mark.parametrize("name", ["report.html", "public/report.html"])
def test_a_selection_has_its_title_and_no_interval_of_zero_width(published, read, name):
    reader = read(published / name, as_left=True)
    assert reader.page.inner_text("#registry") == MARKUP + FORMULA
    assert reader.page.title() == f"Cancer survival: {MARKUP}{FORMULA}"
    reader.choose("summary", {"Analysis": MARKUP})
    assert reader.table("summary", "with 95%")[MARKUP][1:] == ["† 100.0"] * 2
    (saved,) = reader.saved_rows("summary", "with 95%")
    assert (saved["After 5 years, %"], saved["After 5 years, %: lower limit"]) == ("100", "")
    assert reader.page.locator("body b").count() == 0


@pytest.mark.parametrize("name", ["report.html", "public/report.html"])
def test_an_analysis_with_its_own_method_and_time_has_them_as_its_headline(published, read, name):
    reader = read(published / name, as_left=True)
    reader.choose("summary", {"Analysis": "Brief"})
    # 306 of each arm's 662 patients live.
    assert [cell[:4] for _, cell in reader.table("summary", "with 95%").values()] == ["46.2"] * 2
    assert "After 2 years" in reader.figure("summary", "with 95%").inner_text()


def test_the_command_writes_the_report_alone_with_what_changed(published, read, tmp_path):
    database = shutil.copy(published / "survival.duckdb", tmp_path)
    with duckdb.connect(database) as copy:
        copy.execute("update survival_refresh set refresh_id = 2, previous_refresh_id = 1, changed_inputs = 'deaths'")
        copy.execute("""
            insert into survival_revisions by name
            select
                'regions' as analysis, 'region=007' as stratum, 'actuarial' as method, 'none' as standardisation,
                1 as years, 'moved' as revision, 0.525 as previous_estimate, 0.5 as estimate, -0.025 as change,
                false as is_jump
        """)
    assert main(["report", "--from", str(tmp_path)]) == 0
    reader = read(tmp_path / "report.html")
    (row,) = reader.saved_rows("changes", "largest changes")
    assert (row["Before, %"], row["Now, %"], row["Change, points"]) == ("52.5", "50", "-2.5")
    text = reader.page.locator("#changes").inner_text()
    assert "Since refresh 1, 1 estimate moved" in text
    assert "Inputs that changed: deaths." in text


def test_the_command_refuses_all_but_a_published_copy(published, tmp_path, capsys):
    def refusal(*options):
        assert main(["report", "--from", str(tmp_path), *options]) == 1
        return capsys.readouterr().err

    assert "There is no published copy" in refusal()
    (tmp_path / "survival.duckdb").write_text("not a database")
    assert "cancer-survival refresh" in refusal()
    shutil.copy(published.parent / "warehouse.duckdb", tmp_path / "survival.duckdb")
    assert "is not a copy that this version of cancer_survival published" in refusal()
    assert "ends in .html" in refusal("--to", str(tmp_path / "survival.duckdb"))
    assert [path.name for path in tmp_path.iterdir()] == ["survival.duckdb"]
