import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.dashboard.browsing import PATIENCE_MS, dashboard, find_browser


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        path = find_browser(playwright)
        if path is None:
            verdict = pytest.fail if os.environ.get("SHIFTWRIGHT_NEEDS_BROWSER") else pytest.skip
            verdict("Browser tests need Chromium: install it, or run `.venv/bin/playwright install chromium`.")
        expect.set_options(timeout=PATIENCE_MS)
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser):
    # A time zone with summer time, far from the plant's: charts must show the plant's wall clock all the same.
    context = browser.new_context(viewport={"width": 1366, "height": 768}, timezone_id="America/Los_Angeles")
    context.set_default_timeout(PATIENCE_MS)
    page = context.new_page()
    yield page
    assert page.get_by_test_id("stException").count() == 0
    context.close()


@pytest.fixture(scope="package")
def address(browser):  # noqa: ARG001 (no server is started if the tests are skipped)
    with dashboard() as address:
        yield address
