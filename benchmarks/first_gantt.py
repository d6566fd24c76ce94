"""Seconds from opening the dashboard to the first Gantt bar and to the end of compilation, with nothing cached."""

import tempfile
import time
from importlib import import_module

from playwright.sync_api import sync_playwright

_RUNS = 3


def main() -> None:
    browsing = import_module("tests.dashboard.browsing")  # By name, since the tests have no type annotations.
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browsing.find_browser(playwright))
        for _ in range(_RUNS):
            with tempfile.TemporaryDirectory() as cache, browsing.dashboard(SHIFTWRIGHT_CACHE=cache) as address:
                page, began = browser.new_page(), time.monotonic()
                page.goto(address)
                page.locator(browsing.BARS).first.wait_for(state="attached")
                first_gantt = time.monotonic() - began
                page.get_by_text("Compiling the planner").wait_for(state="hidden", timeout=browsing.PATIENCE_MS)
                print(f"first Gantt {first_gantt:.1f} s, compiled {time.monotonic() - began:.1f} s", flush=True)
                page.close()


if __name__ == "__main__":
    main()
