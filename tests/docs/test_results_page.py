"""docs/results.md against the result tables' contracts."""

import re

from support import results_page
from support.manual import sections
from support.results_page import PAGE, RESULTS


def test_the_page_is_what_make_docs_writes():
    assert PAGE.read_text("utf-8") == results_page.page(), "Run `make docs`."


def test_the_page_has_every_result_table_and_no_other():
    assert {name for name in sections(PAGE) if "_" in name} == {path.stem for path in RESULTS.rglob("*.sql")}


def test_each_table_has_the_columns_of_its_contract():
    written = sections(PAGE)
    for model in (model for area in results_page.AREAS for model in results_page.tables(area)):
        listings = re.findall(r"^Shared columns: .*|^\| `\w+`", written[model["name"]], re.M)
        assert sorted(re.findall(r"`(\w+)`", "".join(listings))) == sorted(each["name"] for each in model["columns"])
