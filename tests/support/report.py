"""Reads report.html in a browser as a person would: by its menus' labels and its figures' titles."""

import csv
import io
import json
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Page

from support.commands import run_here
from support.pipeline import PROJECT

# Playwright's own waiting looks only twice a second.
SETTLED = """async () => {
    const deadline = Date.now() + 120_000;
    while (document.querySelector("[aria-busy=true]")) {
        if (Date.now() > deadline) throw new Error("the page stays busy");
        await new Promise((resolve) => setTimeout(resolve, 20));
    }
}"""
WATCH_FOR_TOUCH = """() => {
    window.isUntouched = true;
    for (const act of ["change", "click"]) addEventListener(act, () => (window.isUntouched = false), true);
}"""


def refresh(folder, variables=None):
    """Refresh this repository's project into the folder, and return where it published."""
    options = ["--vars", json.dumps(variables)] if variables else []
    paths = {"SURVIVAL_WAREHOUSE": "warehouse.duckdb", "DBT_TARGET_PATH": "target", "DBT_LOG_PATH": "logs"}
    environment = {name: str(folder / path) for name, path in paths.items()}
    done = run_here("cancer-survival", "refresh", "--to", folder / "published", *options, cwd=PROJECT, **environment)
    assert done.returncode == 0, done.stderr
    return folder / "published"


def as_printed(row, column="estimate", scale=100, digits=1):
    return "{} ({} to {})".format(*(f"{scale * row[name]:.{digits}f}" for name in (column, "lower", "upper")))


@dataclass
class Reader:
    page: Page

    def settled(self):
        self.page.evaluate(SETTLED)
        return self

    def sections(self):
        return self.page.locator("h2").all_inner_texts()

    def menu(self, section, label):
        return self.page.locator(f"#{section}").get_by_label(label, exact=True)

    def selected(self, section, label):
        return self.menu(section, label).evaluate("menu => menu.selectedOptions[0].text")

    def choose(self, section, choices):
        for label, option in choices.items():
            self.menu(section, label).select_option(label=option)
            self.settled()

    def figure(self, section, title):
        return self.page.locator(f"#{section} figure", has=self.page.locator("h3", has_text=title))

    def table(self, section, title):
        """Each row's other cells, by its first."""
        rows = self.figure(section, title).locator("tbody tr")
        cells = rows.evaluate_all("rows => rows.map(row => [...row.cells].map(cell => cell.innerText.trim()))")
        return {first.split("\n")[0].replace("\xa0", " "): rest for first, *rest in cells}

    def traces(self, section, title):
        return self.figure(section, title).locator(".chart").evaluate("chart => chart.data")

    def save(self, section, title, kind):
        with self.page.expect_download() as download:
            self.figure(section, title).get_by_role("button", name=f"Save {kind}").press("Enter")
        return Path(download.value.path()).read_bytes()

    def saved_rows(self, section, title):
        return list(csv.DictReader(io.StringIO(self.save(section, title, "CSV").decode("utf-8-sig"), newline="")))


class Tabs:
    """A browser tab for each file. Loading a report takes seconds, so a tab loads again only when it must."""

    def __init__(self, context):
        self.context, self.pages, self.views, self.faults = context, {}, {}, []
        context.set_default_timeout(120_000)

    def read(self, path, view="", width=1280, as_left=False):
        """The report as it opens; or `as_left` by earlier tests, for a test that makes every choice it relies on."""
        if path not in self.pages:
            self.pages[path] = self._watched(path.as_uri())
        page = self.pages[path]
        if self.views.get(path) != (view, width) or not (as_left or page.evaluate("window.isUntouched")):
            self.views.pop(path, None)
            page.goto("about:blank")
            page.set_viewport_size({"width": width, "height": 800})
            page.goto(path.as_uri() + view)
            page.evaluate(WATCH_FOR_TOUCH)
            self.views[path] = view, width
        page.bring_to_front()
        return Reader(page).settled()

    def _watched(self, address):
        page, faults = self.context.new_page(), self.faults
        page.on("console", lambda message: message.type in ("error", "warning") and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda sent: sent.url.startswith((address, "data:", "blob:")) or faults.append(sent.url))
        return page
