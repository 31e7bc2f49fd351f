"""The processor time that a browser takes to draw a report."""

import shutil
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
MILLISECONDS = 300_000


def drawing_seconds(report: Path) -> float:
    """Of Chromium's main thread, until every section is drawn."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"]).new_page(offline=True)
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})
        page.goto(report.as_uri(), timeout=MILLISECONDS)
        expect(page.locator(".chart svg").first).to_be_attached(timeout=MILLISECONDS)
        expect(page.locator("[aria-busy=true]")).to_have_count(0, timeout=MILLISECONDS)
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(float(each["value"]) for each in metrics if each["name"] == "TaskDuration")
