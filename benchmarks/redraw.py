"""Seconds that each screen of the dashboard takes to draw a large plant, from the click until the browser is idle."""

import argparse
import re
from importlib import import_module
from pathlib import Path
from time import monotonic

from playwright.sync_api import Locator, Page, sync_playwright

from benchmarks.markdown import print_header, print_row, spread
from engine._kernel.warm_up import warm_up
from engine._tables.sources import File

_UNDER_MORE = ("Overtime and cost", "Compare")
_SCREENS = ("Data", "Plan", "What if", "Replan", "Hand over", *_UNDER_MORE, "Schedule")
_SWITCHES = ("By order", "By machine")
_ROUNDS = 3
_UNTIL_DRAWN = """async () => {
    const state = () => document.querySelector("[data-testid=stApp]").dataset.testScriptState;
    const frame = () => new Promise(requestAnimationFrame);
    const clicked = performance.now();
    while (state() === "notRunning" && performance.now() - clicked < 500) await frame();
    while (state() !== "notRunning") await frame();
    for (let quiet = 0; quiet < 3; ) {
        const began = performance.now();
        await frame();
        quiet = performance.now() - began < 50 ? quiet + 1 : 0;
    }
}"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plants", nargs="+", type=Path, help="files, or folders of CSV files")
    parser.add_argument("--screenshots", type=Path, help="a folder for them")
    options = parser.parse_args()
    browsing = import_module("tests.dashboard.browsing")  # By name, since the tests have no type annotations.
    warm_up()
    print_header(["Plant", *_SCREENS, *_SWITCHES])
    with sync_playwright() as playwright, browsing.dashboard() as address:
        browser = playwright.chromium.launch(executable_path=browsing.find_browser(playwright))
        for path in options.plants:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.set_default_timeout(browsing.PATIENCE_MS)
            page.goto(f"{address}/data")
            files = sorted(path.glob("*.csv")) if path.is_dir() else [path]
            browsing.upload(page, [File(file.name, file.read_bytes()) for file in files])
            page.get_by_text(re.compile(f"(Your plant|{re.escape(path.stem)}) ·")).first.wait_for()
            browsing.go_to(page, "Plan")
            browsing.choose(page, "Time limit", "2 seconds")
            browsing.press(page, "Make the plan")
            page.get_by_text("Your plan is ready").wait_for()
            pictures = options.screenshots and options.screenshots / path.stem
            print_row([path.stem, *_redraws(page, pictures)])
            page.close()


def _redraws(page: Page, pictures: Path | None) -> list[str]:
    links = page.locator("[data-testid=stTopNavLink], [data-testid=stTopNavDropdownLink]")
    controls = {name: links.filter(has_text=name).filter(visible=True).first for name in _SCREENS}
    controls |= {name: page.get_by_text(name, exact=True) for name in _SWITCHES}
    seconds: dict[str, list[float]] = {name: [] for name in controls}
    for _ in range(_ROUNDS):
        for name, control in controls.items():
            if name in _UNDER_MORE:
                page.get_by_test_id("stTopNavSection").click()
            seconds[name].append(_redraw(page, control))
            if pictures:
                page.screenshot(path=pictures / f"{name}.png")
    return list(map(spread, seconds.values()))


def _redraw(page: Page, control: Locator) -> float:
    control.hover()
    began = monotonic()
    control.dispatch_event("click")
    page.evaluate(_UNTIL_DRAWN)
    return monotonic() - began


if __name__ == "__main__":
    main()
