"""How long the dashboard takes to redraw its map on a step to another scenario.

    python benchmarks/redraw.py DISTRICT [--time-limit SEC]

Uploads the district in Chromium, solves it, and steps back and forth. Needs Playwright.
"""

import argparse
import time
from pathlib import Path
from statistics import median

from browser import dashboard, settle, solve, upload
from playwright.sync_api import Page

STEPS = 6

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
    with dashboard() as (page, _):
        upload_district(page, arguments.district)
        solve(page, arguments.time_limit)
        seconds = [step(page, "Next" if k % 2 else "Back") for k in range(STEPS)]
    print("| District | Steps | Median redraw | Slowest |\n|---|---|---|---|")
    print(
        f"| {arguments.district.name} | {STEPS} | {median(seconds):.2f} s | {max(seconds):.2f} s |"
    )


def upload_district(page: Page, folder: Path) -> None:
    page.get_by_role("tab", name="Rules").click()
    for name in ("stops.csv", "schools.csv", "fleet.csv", "times.csv", "settings.toml"):
        if (file := folder / name).exists():
            upload(page, file.stem, file)


def step(page: Page, button: str) -> float:
    """Seconds from the click until the new routes are painted."""
    settle(page)
    drawing = page.frame_locator("iframe[title*=st_folium]").locator("body")
    drawing.evaluate(MARK_ROUTES)
    began = time.perf_counter()
    page.get_by_role("button").filter(has=page.get_by_text(button, exact=True)).click()
    drawing.evaluate(PAINTED)
    return time.perf_counter() - began


if __name__ == "__main__":
    main()
