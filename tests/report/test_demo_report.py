"""The demo's report in Chromium. Every figure is checked against the published table that it comes from."""

import struct
from xml.etree import ElementTree

import pandas as pd
import pytest

from support.publishing import query
from support.report import as_printed, refresh

SITES = ["breast", "colorectal", "lung", "melanoma", "prostate", "stomach"]


@pytest.fixture(scope="module")
def published(browser, tmp_path_factory):
    return refresh(tmp_path_factory.mktemp("demo"))


@pytest.fixture
def rows(published):
    def matching(table, **equal):
        where = " and ".join(f'"{column}" = ?' for column in equal) or "true"
        return query(published / "survival.duckdb", f"from survival_{table} where {where}", *equal.values())

    return matching


@pytest.fixture
def reader(published, read):
    return read(published / "report.html")


def lung(rows, table, **equal):
    return rows(table, analysis="by_site", stratum="site_group=lung", **equal)


def test_the_first_screen_holds_the_published_numbers_and_follows_a_selection(reader, rows):
    def expected(years, **kind):
        found = [rows("estimates", stratum=f"site_group={site}", years=years, **kind).iloc[0] for site in SITES]
        return [as_printed(row) for row in found]

    def shown(column):
        return [cells[column].removeprefix("† ") for cells in reader.table("summary", "with 95%").values()]

    headline = {"analysis": "headline", "method": "pohar_perme", "standardisation": "direct"}
    assert list(reader.table("summary", "with 95%")) == [site.capitalize() for site in SITES]
    assert (shown(1), shown(2)) == (expected(1, **headline), expected(5, **headline))
    last_row = reader.page.locator("#summary tbody tr").last.bounding_box()
    assert last_row["y"] + last_row["height"] < 800
    text = reader.page.locator("body").inner_text()
    for words in ("Simulated data", "31 December 2019", "International Cancer Survival Standard", "are left out"):
        assert words in text[: text.index("Net survival by site")]

    reader.choose("summary", {"Analysis": "By site", "Method": "Relative survival (Ederer II)"})
    assert shown(2) == expected(5, analysis="by_site", method="ederer2", standardisation="none")

    method = reader.menu("summary", "Method")
    method.press("ArrowUp")
    reader.settled()
    assert shown(2) == expected(5, analysis="by_site", method="actuarial", standardisation="none")
    assert method.evaluate("menu => menu === document.activeElement")


def test_curves_hold_the_published_points_and_no_others(reader, rows):
    reader.choose("curves", {"Analysis": "By site", "Curves": "One group only", "Site": "Lung"})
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


def test_one_group_in_detail(reader, rows):
    reader.choose("detail", {"Analysis": "By site", "Site": "Lung"})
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


def test_trends_tests_models_and_quality(reader, rows):
    reader.choose("trends", {"Site": "Lung", "Approach": "Period"})
    kind = {"method": "pohar_perme", "standardisation": "direct", "years": 5}
    trend = rows("summary", analysis="trend", site_group="lung", approach="period", **kind).sort_values("period")
    drawn = pd.Series(reader.traces("trends", "by period")[2]["y"], dtype=float)
    assert list(drawn) == pytest.approx(list(trend["estimate"].round(3)), nan_ok=True)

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
    assert f"{100 * quality['share_lost']:.1f}" in reader.table("quality", "Quality indicators")["Lung"]
    reader.choose("quality", {"Site": "Lung"})
    adjusted = lung(rows, "estimates", method="loss_adjusted_stratified", years=5).iloc[0]
    assert reader.table("quality", "Effect of loss")["Loss-adjusted, stratified"][1] == as_printed(adjusted)
