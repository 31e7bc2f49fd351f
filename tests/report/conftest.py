import shutil

import pytest
from playwright.sync_api import sync_playwright

from support.report import Tabs


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("there is no chromium on the PATH: install it, as with `apt-get install chromium`")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture(scope="module")
def tabs(browser):
    return Tabs(browser.new_context(offline=True))


@pytest.fixture
def read(tabs):
    """Opens a report without a network. The test fails if the page logs an error or asks for anything."""
    tabs.faults.clear()
    yield tabs.read
    assert tabs.faults == []
