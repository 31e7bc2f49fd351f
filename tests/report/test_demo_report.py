"""The demo's two reports in Chromium. Every figure is checked against the published table that it comes from."""

import base64
import gzip
import re
import shutil
import struct
from functools import partial
from xml.etree import ElementTree

import duckdb
import pytest

from cancer_survival.cli import main
from cancer_survival.config.settings import Settings
from support.publishing import made_once
from support.reading import query
from support.report import as_printed, refresh

SITES = ["breast", "colorectal", "lung", "melanoma", "prostate", "stomach"]
REPORTS = ["report.html", "public/report.html"]


@pytest.fixture(scope="module")
def published(browser, tmp_path_factory):
    return made_once(tmp_path_factory, "demo", refresh) / "published"


@pytest.fixture
def rows(published):
    def matching(table, **equal):
        where = " and ".join(f'"{column}" = ?' for column in equal) or "true"
        return query(published / "survival.duckdb", f"from survival_{table} where {where}", *equal.values())

    return matching


@pytest.fixture
def reader(published, read):
    return read(published / "report.html", as_left=True)


def lung(rows, table, **equal):
    return rows(table, analysis="by_site", stratum="site_group=lung", **equal)


@pytest.mark.parametrize("name", REPORTS)
def test_the_first_screen_has_main_points_and_site_by_sex(published, read, rows, name):
    reader = read(published / name)
    assert "diagnosed from 2005 to 2019 and followed up to 31 December 2019" in reader.page.inner_text("header")
    latest = rows("headlines", analysis="headline", years=5).set_index("site_group")
    low, high = (f"{100 * latest['estimate'][site]:.1f}%" for site in ("Lung", "Melanoma"))
    points = reader.page.locator("#main-points li").all_inner_texts()
    assert points[1].endswith(f"ranged by site from {low} (lung) to {high} (melanoma).")
    assert any("showed no clear change at any of the six sites" in point for point in points)  # none is simulated

    by_sex = rows("headlines", analysis="by_site_and_sex", site_group="Lung", years=5).set_index("sex")
    table = reader.table("main-points", "by site and sex")
    assert table["Lung"] == [as_printed(row) for row in (by_sex.loc["Female"], by_sex.loc["Male"], latest.loc["Lung"])]
    assert table["Prostate"][0] == "\N{EN DASH}"
    assert "C33-C34" in reader.figure("main-points", "by site and sex").inner_text()
    last_row = reader.page.locator("#main-points tbody tr").last.bounding_box()
    assert last_row["y"] + last_row["height"] < 800


@pytest.mark.parametrize("name", REPORTS)
def test_both_reports_hold_the_national_measures(published, read, rows, name):
    reader = read(published / name)
    kind = {"method": "pohar_perme", "standardisation": "direct", "years": 5}
    index = rows("indices", stratum="period=2015-2019, approach=period", **kind).iloc[0]
    assert reader.table("index", "Survival index")["2015-2019, Period approach"][1] == as_printed(index)
    lung = rows("trends", stratum="site_group=lung, approach=joined", **kind).iloc[0]
    assert reader.table("trends", "Change a year")["Lung"][1].startswith(f"{100 * lung['change_per_year']:+.2f} (")
    overall = rows("trends", index_name="all_cancers", stratum="approach=joined", **kind).iloc[0]
    points = reader.page.locator("ul.points").inner_text()
    assert f"no clear change ({100 * overall['change_per_year']:+.2f} percentage points a year)" in points
    living = rows("prevalence", stratum="site_group=breast", years=10).iloc[0]
    assert reader.table("prevalence", "People alive")["Breast"][2] == "{:,} ({:,} to {:,})".format(
        *living[["estimate", "lower", "upper"]]
    )


def test_the_summary_holds_the_published_numbers_and_follows_a_selection(published, read, rows):
    def expected(years, **kind):
        found = [rows("estimates", stratum=f"site_group={site}", years=years, **kind).iloc[0] for site in SITES]
        return [as_printed(row) for row in found]

    def shown(column):
        return [cells[column].removeprefix("† ") for cells in reader.table("summary", "with 95%").values()]

    reader = read(published / "report.html")
    headline = {"analysis": "headline", "method": "pohar_perme", "standardisation": "direct"}
    assert list(reader.table("summary", "with 95%")) == [site.capitalize() for site in SITES]
    assert (shown(1), shown(2)) == (expected(1, **headline), expected(5, **headline))
    text = reader.page.locator("body").inner_text()
    for words in ("Simulated data", "31 December 2019", "International Cancer Survival Standard", "are left out"):
        assert words in text[: text.index("Net survival by site")]

    reader.choose("summary", {"Analysis": "Survival by site", "Method": "Relative survival (Ederer II)"})
    assert shown(2) == expected(5, analysis="by_site", method="ederer2", standardisation="none")

    method = reader.menu("summary", "Method")
    method.press("ArrowUp")
    reader.settled()
    assert shown(2) == expected(5, analysis="by_site", method="actuarial", standardisation="none")
    assert method.evaluate("menu => menu === document.activeElement")


def test_curves_hold_the_published_points_and_no_others(reader, rows):
    reader.choose("curves", {"Analysis": "Survival by site", "Curves": "One group only", "Site": "Lung"})
    for label, method, shape in [("Kaplan-Meier", "kaplan_meier", "hv"), ("actuarial", "actuarial", "linear")]:
        reader.choose("curves", {"Method": f"Observed survival ({label})"})
        lower, upper, line, _, dots, _, at_risk = reader.traces("curves", "since diagnosis")
        curve = lung(rows, "estimates", method=method).sort_values("years")
        assert curve["suppressed"].any()
        curve = curve[~curve["suppressed"]]
        assert dots["x"] == list(curve["years"])
        assert dots["y"] == list(curve["estimate"].round(3))
        assert (lower["y"][1:], upper["y"][1:]) == (list(curve["lower"].round(3)), list(curve["upper"].round(3)))
        assert line["line"]["shape"] == shape
    assert at_risk["text"] == [f"{number:,}" for number in lung(rows, "numbers_at_risk")["at_risk_rounded"]]

    svg = ElementTree.fromstring(reader.save("curves", "since diagnosis", "SVG"))
    assert all(words in "".join(svg.itertext()) for words in ("Number at risk", "Lung", "Simulated data"))
    png = reader.save("curves", "since diagnosis", "PNG")
    assert (png[1:4], struct.unpack(">I", png[16:20])) == (b"PNG", (2000,))


def test_one_group_has_its_standardised_risks_and_its_details(reader, rows):
    reader.choose("detail", {"Site": "Lung"})
    risk = rows("standardised_risks", stratum="site_group=lung", measure="probability", method="life_table", years=5)
    shown = reader.table("detail", "Key figures")["Died of the cancer within 5 years, age-standardised, %"]
    assert shown == [as_printed(risk.set_index("cause").loc["cancer"])]

    reader.choose("detail", {"Analysis": "Survival by site", "Site": "Lung"})
    year = lung(rows, "yearly_life_table", start_years=1).iloc[0]
    survival = {m: lung(rows, "estimates", method=m, years=2).iloc[0] for m in ("actuarial", "ederer2")}
    cells = reader.table("detail", "Life table")["1 to 2"]
    assert cells[:2] == [f"{year['at_risk']:,}", f"{year['deaths']:,}"]
    assert cells[-3:] == [
        as_printed(survival["actuarial"]),
        f"{100 * year['expected_ederer2']:.1f}",
        as_printed(survival["ederer2"]),
    ]
    rates = lung(rows, "observed_expected", span="year").sort_values("end_years")["excess_rate"]
    assert reader.traces("detail", "Excess mortality")[0]["y"] == pytest.approx(list(100 * rates.round(3)))
    crude = lung(rows, "crude_probabilities", method="life_table", years=5).set_index("cause")["probability"].round(3)
    cancer, any_cause, *_ = reader.traces("detail", "What patients die of")
    assert (cancer["y"][-1], any_cause["y"][-1]) == pytest.approx((crude["cancer"], crude.sum()))

    reader.choose("detail", {"Intervals": "As analysed"})
    months = lung(rows, "life_table").sort_values("end_years")
    saved = reader.saved_rows("detail", "Life table")
    assert [row["Died"] for row in saved] == list(months["deaths"].astype("string").fillna("withheld"))


def test_a_smooth_model_is_drawn_over_pohar_perme_and_names_its_extrapolation(reader, rows):
    reader.choose("models", {"Model": "Smooth"})
    smooth = partial(rows, regression="smooth")
    estimate = rows("estimates", analysis="colorectal", method="pohar_perme", standardisation="none", years=5)
    model = smooth("model_curves", curve="cohort", years=5)
    dots = [trace for trace in reader.traces("models", "Check of fit") if trace.get("hovertext")]
    drawn = [trace["y"][trace["x"].index(5)] for trace in dots]
    assert drawn == pytest.approx([estimate["estimate"].item(), model["estimate"].item()], abs=5e-4)

    life = smooth("life_expectancy", covariates="all").iloc[0]
    printed = reader.table("models", "Life expectancy")["All"]
    assert (printed[2], printed[4]) == (as_printed(life, "years_lost", scale=1), "Stays constant")
    deaths = smooth("avoidable_deaths", term="stage", covariates="all").iloc[0]
    assert reader.table("models", "Avoidable deaths")["All"][2] == as_printed(deaths, "avoidable_deaths", 1, 0)


def test_tests_models_and_quality(reader, rows):
    reader.choose("models", {"Model": "Cox", "Site": "Lung"})
    effect = lung(rows, "coefficients", regression="cox", term="stage", level="4").iloc[0]
    assert reader.table("models", "Effects")["Stage: 4"][0] == as_printed(effect, "ratio", scale=1, digits=2)
    observed = lung(rows, "model_curves", regression="cox", curve="observed", covariates="stage=1", years=1).iloc[0]
    dots = reader.traces("models", "plot by stage")[2]
    assert dots["y"][dots["x"].index(1)] == round(observed["log_minus_log"], 2)

    test = lung(rows, "tests", comparison="sex", test="logrank").iloc[0]
    reader.choose("comparisons", {"Site": "Lung"})
    assert reader.table("comparisons", "Tests of equal")["Log-rank"][0] == f"{test['statistic']:,.2f}"

    flow = reader.table("quality", "From records")
    assert flow["Records received"][0] == f"{rows('exclusions')['records'].sum():,}"
    quality = rows("data_quality", site_group="lung", diagnosis_period="all", region="all").iloc[0]
    assert f"{100 * quality['share_lost']:.1f}%" in reader.table("quality", "Quality indicators")["Lung"]
    reader.choose("quality", {"Site": "Lung"})
    adjusted = lung(rows, "estimates", method="loss_adjusted_stratified", years=5).iloc[0]
    assert reader.table("quality", "Effect of loss")["Loss-adjusted, stratified"][1] == as_printed(adjusted)


@pytest.mark.parametrize(
    ("name", "source", "count"), [(REPORTS[0], "summary", "diagnosed"), (REPORTS[1], "headlines", "patients")]
)
def test_a_trend_is_by_cohort_then_period_and_counts_those_diagnosed(published, read, rows, name, source, count):
    reader = read(published / name, "?site=breast")
    series = {"2009-2011": "cohort", "2012-2014": "cohort", "2015-2019": "period"}
    kind = {"method": "pohar_perme", "standardisation": "direct"} if source == "summary" else {}
    expected = [
        rows(source, analysis="trend", stratum=stratum, years=5, **kind).iloc[0]
        for period, approach in series.items()
        for stratum in rows("strata", analysis="trend", site_group="breast", period=period, approach=approach).stratum
    ]
    table = reader.table("trends", "with 95%")
    assert list(table) == list(series)
    assert [(cells[0], cells[2]) for cells in table.values()] == [
        (str(row[count]), as_printed(row)) for row in expected
    ]
    assert max(row[count] for row in expected) < 800  # the last period observes 1,364
    solid, dashed = reader.traces("trends", "by period")[2:4]
    estimates = [round(row["estimate"], 3) for row in expected]
    assert (solid["y"], dashed["y"], dashed["line"]["dash"]) == (estimates[:2], estimates[1:], "dash")
    assert reader.page.locator("#trends .annotation-text").all_text_contents() == ["Cohort", "Period"]


def test_one_choice_of_site_holds_everywhere_and_lives_in_the_address(published, read):
    reader = read(published / "report.html", "?site=lung#trends")
    sections = ("curves", "detail", "trends", "regions", "comparisons", "models", "quality")
    assert {reader.selected(section, "Site") for section in sections} == {"Lung"}
    assert reader.page.locator("#trends").bounding_box()["y"] == pytest.approx(0, abs=2)

    reader.choose("models", {"Site": "Stomach"})
    assert reader.page.url.endswith("report.html?site=stomach#trends")
    assert {reader.selected(section, "Site") for section in sections} == {"Stomach"}
    assert "Stomach · " in reader.figure("detail", "Life table").inner_text()
    assert [text.split()[0] for text in reader.page.locator(".chosen").all_inner_texts()] == ["Stomach"] * 6

    reader.page.locator("header").get_by_label("Site", exact=True).select_option(label="All sites")
    assert reader.settled().page.url.endswith("report.html#trends")
    assert reader.page.locator("#curves .legendtext").count() == len(SITES)


@pytest.mark.parametrize("name", REPORTS)
def test_nothing_is_cut_off_on_a_phone(published, read, name):
    page = read(published / name, "?site=no_such_site", width=360).page
    boxes = page.locator("html, .scroll")
    assert (
        boxes.evaluate_all("all => all.filter(box => box.scrollWidth > box.clientWidth).map(box => box.ariaLabel)")
        == []
    )
    assert page.locator("#summary th").last.is_visible()


def test_the_public_curves_hold_every_year(published, read, rows):
    reader = read(published / "public/report.html", "?site=melanoma")
    assert reader.sections() == [
        "Main points",
        "Summary",
        "Curves",
        "Trends",
        "Survival index",
        "Prevalence",
        "Data quality",
        "Methods",
        "Sites",
    ]
    melanoma = {"analysis": "headline", "site_group": "Melanoma"}
    years, curve = (rows(table, **melanoma) for table in ("headlines", "headline_curves"))
    cells = reader.table("curves", "with 95%")["Melanoma"]
    assert cells == [str(years["patients"][0]), *(as_printed(row) for _, row in years.iterrows())]
    dots = reader.traces("curves", "since diagnosis")[4]
    assert ([0, *dots["x"]], [1, *dots["y"]]) == (list(curve["years"]), list(curve["estimate"]))
    quality = rows("public_quality", site_group="Melanoma").iloc[0]
    (saved,) = [row for row in reader.saved_rows("quality", "indicators") if row["Site"] == "Melanoma"]
    assert float(saved["Lost to follow-up, %"]) == pytest.approx(100 * quality["share_lost"])


def test_the_public_file_names_no_warning_setting_or_path(published):
    def own_text(name):
        """Without Plotly, and with the scripts decoded."""
        text = re.sub(r"<script>.*?</script>", "", (published / name).read_text(), count=1, flags=re.DOTALL)
        text = re.sub(r"base64,([\w+/=]+)", lambda found: base64.b64decode(found[1]).decode(), text)
        return re.sub(r'"H4sI[\w+/=]+"', lambda found: gzip.decompress(base64.b64decode(found[0])).decode(), text)

    schema = Settings.model_json_schema()
    models = [schema, *schema["$defs"].values()]
    settings = {name for model in models for name in model.get("properties", {}) if "_" in name} - {"site_group"}
    forbidden = re.compile(
        "|".join(
            [
                rf"\b(?:{'|'.join(settings)})\b",
                r"survival_\w+",
                "Warning",
                r"\w\.(py|yml|sql|duckdb)\b",
                re.escape(str(published.parent)),
            ]
        )
    )
    assert {"closing_date", "loss_adjusted_by", "Warning"} < {
        found[0] for found in forbidden.finditer(own_text(REPORTS[0]))
    }
    assert [found[0] for found in forbidden.finditer(own_text(REPORTS[1]))] == []


def test_a_copy_from_before_the_public_tables_still_opens(published, read, rows, tmp_path):
    with duckdb.connect(shutil.copy(published / "survival.duckdb", tmp_path)) as copy:
        for table in ("headlines", "headline_curves", "analyses", "sites", "release", "public_quality"):
            copy.execute(f"drop table survival_{table}")
        copy.execute("alter table survival_strata drop column diagnosed")
    assert main(["report", "--from", str(tmp_path)]) == 0
    reader = read(tmp_path / "report.html", "?site=breast")
    assert reader.sections()[0] == "Summary"
    # It does not say how many of those whom the period approach observes were diagnosed in the period.
    assert [cells[0] for cells in reader.table("trends", "with 95%").values()] == ["450", "459", "\N{EN DASH}"]
