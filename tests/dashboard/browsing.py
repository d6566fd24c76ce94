"""A dashboard server on this computer, and a real browser to use it with."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.helpers import ROOT

PATIENCE_MS = 240_000
"""Long enough for a compilation on a slow machine."""
BARS = "svg [aria-roledescription='bar']"
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
"""The headless shell comes first: it has no window of its own to draw."""


def find_browser(playwright):
    own = playwright.chromium.executable_path
    return next(filter(None, map(shutil.which, _BROWSERS)), own if Path(own).exists() else None)


@contextmanager
def dashboard(command=(sys.executable, "-m", "engine"), folder=ROOT, **environment):
    """Yields the address of a freshly started server."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    settings = {"ADDRESS": "127.0.0.1", "PORT": str(port), "HEADLESS": "true"}
    environment = os.environ | {f"STREAMLIT_SERVER_{key}": value for key, value in settings.items()} | environment
    data = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    environment = {"SHIFTWRIGHT_DATA": data.name} | environment
    with data, subprocess.Popen(command, cwd=folder, env=environment, start_new_session=True) as server:
        try:
            _wait_for(port, server)
            yield f"http://127.0.0.1:{port}"
        finally:
            if sys.platform == "win32":
                subprocess.run(["taskkill", "/F", "/T", "/PID", str(server.pid)], check=False)
            else:
                with suppress(ProcessLookupError):
                    os.killpg(server.pid, signal.SIGKILL)


def _wait_for(port, server):
    for _ in range(1200):
        assert server.poll() is None, "the server ended"
        with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=1):
            return
        time.sleep(0.05)
    raise TimeoutError("the server did not start")


def settle(page):
    page.wait_for_timeout(300)
    page.locator("[data-testid=stApp][data-test-script-state=notRunning]").wait_for()


def go_to(page, screen):
    page.get_by_test_id("stTopNavLink").first.wait_for()
    if (link := page.get_by_test_id("stTopNavLink").filter(has_text=screen)).count():
        link.first.click()
    else:
        page.get_by_test_id("stTopNavSection").click()
        page.get_by_test_id("stTopNavDropdownLink").filter(has_text=screen).first.click()
    page.get_by_role("heading", name=screen, exact=True).wait_for()
    settle(page)


def press(page, button):
    page.get_by_role("button", name=re.compile(re.escape(button))).click()


def choose(page, label, option):
    page.get_by_role("combobox", name=label).scroll_into_view_if_needed()
    settle(page)  # Scrolling closes an open list.
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("combobox", name=label).fill(option)  # A long list draws only the options in view.
    page.get_by_role("option", name=option).first.click()
    settle(page)


def type_moment(page, label, **parts):
    """Such as `day="05", hour="10"`."""
    for part, digits in parts.items():
        page.get_by_role("spinbutton", name=re.compile(f"^{part}, {re.escape(label)}")).click()
        page.keyboard.type(digits)
        page.keyboard.press("Escape")
        page.get_by_role("heading").first.click()
        settle(page)


def figures(page):
    return page.get_by_test_id("stMetricValue").all_inner_texts()


def upload(page, files):
    page.get_by_test_id("stFileUploaderDropzone").wait_for()
    settle(page)
    payload = [{"name": file.name, "mimeType": "application/octet-stream", "buffer": file.data} for file in files]
    page.get_by_test_id("stFileUploaderDropzoneInput").set_input_files(payload)


def download(page, button):
    with page.expect_download() as started:
        press(page, button)
    return Path(started.value.path()).read_bytes()


def open_sample(page, address, title):
    page.goto(f"{address}/data")
    choose(page, "Or pick a sample", title)


def marks(page, text):
    """The marks of the charts in view whose description holds the text."""
    return page.locator(f"[data-testid=stVegaLiteChart]:visible svg [role=graphics-symbol][aria-label*='{text}']")


def metric(page, label):
    return page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue")
