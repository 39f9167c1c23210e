"""How long the dashboard takes to redraw its map on a step to another scenario.

    python benchmarks/redraw.py DISTRICT [--time-limit SEC]

Uploads the district in Chromium, solves it, and steps back and forth. Needs Playwright.
"""

import argparse
import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, expect, sync_playwright

APP = Path(__file__).resolve().parents[1] / "app.py"
STEPS = 6
PATIENCE = 900_000  # milliseconds

# A redraw replaces every route at once, so one that lacks the mark is new.
MARK_ROUTES = "() => document.querySelectorAll('path.route').forEach(path => path.old = true)"
PAINTED = """() => new Promise(done => {
  const look = () => {
    const route = document.querySelector('path.route');
    requestAnimationFrame(route && !route.old ? () => setTimeout(done) : look);
  };
  look();
})"""


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the map's redraw between scenarios.")
    parser.add_argument("district", type=Path, help="a district's folder")
    parser.add_argument("--time-limit", type=float, default=30, help="seconds for solving")
    arguments = parser.parse_args()
    expect.set_options(timeout=PATIENCE)
    with dashboard() as address, sync_playwright() as playwright:
        chromium = shutil.which(os.environ.get("SBRP_CHROMIUM", "chromium"))
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1440, "height": 960})
        page.goto(address)
        upload(page, arguments.district)
        solve(page, arguments.time_limit)
        seconds = [step(page, "Next" if k % 2 else "Back") for k in range(STEPS)]
    print("| District | Steps | Median redraw | Slowest |\n|---|---|---|---|")
    print(
        f"| {arguments.district.name} | {STEPS} | {median(seconds):.2f} s | {max(seconds):.2f} s |"
    )


@contextmanager
def dashboard() -> Iterator[str]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "streamlit", "run", str(APP), f"--server.port={port}"]
    with subprocess.Popen(
        [*command, "--server.headless=true"],
        env={**os.environ, "SBRP_TILES": "off"},
        stdout=subprocess.PIPE,
        text=True,
    ) as server:
        try:
            if not any("URL" in line for line in server.stdout or ()):
                raise SystemExit("The dashboard did not start.")
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def upload(page: Page, folder: Path) -> None:
    page.get_by_role("tab", name="Rules").click()
    for name in ("stops.csv", "schools.csv", "fleet.csv", "times.csv", "settings.toml"):
        if (file := folder / name).exists():
            settle(page)
            field = page.locator(f".st-key-card-{file.stem} input[type=file]").element_handle()
            field.set_input_files(file)
            page.wait_for_function("field => !field.isConnected", arg=field)
    settle(page)


def solve(page: Page, time_limit: float) -> None:
    page.get_by_test_id("stTopNavLink").filter(has_text="Scenarios").click()
    page.get_by_role("button", name="Options").click()
    field = page.get_by_label("Time limit for all scenarios (seconds)", exact=True)
    field.fill(str(time_limit))
    field.press("Enter")
    settle(page)
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Run to the end").click()
    expect(page.get_by_role("button", name="See what holds")).to_be_visible()
    expect(page.get_by_role("button", name="Cancel")).to_be_hidden()


def step(page: Page, button: str) -> float:
    """Seconds from the click until the new routes are painted."""
    settle(page)
    drawing = page.frame_locator("iframe[title*=st_folium]").locator("body")
    drawing.evaluate(MARK_ROUTES)
    began = time.perf_counter()
    page.get_by_role("button").filter(has=page.get_by_text(button, exact=True)).click()
    drawing.evaluate(PAINTED)
    return time.perf_counter() - began


def settle(page: Page) -> None:
    page.wait_for_timeout(1000)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


if __name__ == "__main__":
    main()
