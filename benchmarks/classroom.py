"""How long the walk-through takes to solve, and then to show each step, with no network."""

import argparse
import re
import time
from collections.abc import Callable

from browser import dashboard, settle
from harness import header, row
from playwright.sync_api import Page

# What is drawn last on each step, and how many of them.
LAST_DRAWN = {
    1: (".walk-table", 3),
    2: (".katex", 6),
    3: (".scatterlayer", 1),
    4: (".scatterlayer", 2),
    5: (".walk-map", 2),
}
SHOWN = """([selector, wanted]) =>
    document.querySelector('[data-test-script-state=notRunning]') !== null
    && document.querySelectorAll(selector).length >= wanted"""


def seconds_until(page: Page, step: int, act: Callable[[], object]) -> str:
    selector, wanted = LAST_DRAWN[step]
    began = time.perf_counter()
    act()
    page.wait_for_function(SHOWN, arg=[f".st-key-walk-step-{step} {selector}", wanted])
    seconds = time.perf_counter() - began
    settle(page)
    return f"{seconds:.2f}"


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with dashboard() as (page, _):
        address = "/".join(page.url.split("/")[:3])
        page.route(re.compile(f"^(?!{re.escape(address)}/)http"), lambda route: route.abort())
        forward, back = (page.get_by_role("button", name=name) for name in ("Next", "Back"))
        page.goto(f"{address}/walk_through")
        forward.click()
        page.get_by_text("Proven optimal").wait_for()
        back.click()
        settle(page)

        header("Interval", "Solving (s)", *(f"Step {step} (s)" for step in LAST_DRAWN))
        for interval, key in ((11, "ArrowRight"), (100, "End")):
            seconds_until(page, 2, forward.click)
            began = time.perf_counter()
            page.get_by_role("slider").press(key)
            page.get_by_text(f"Every leg {interval}% slower").wait_for()
            solving = time.perf_counter() - began
            settle(page)
            shown = [seconds_until(page, 1, back.click)]
            shown += [seconds_until(page, step, forward.click) for step in (2, 3, 4, 5)]
            row(f"±{interval}%", f"{solving:.1f}", *shown)
            for step in (4, 3, 2, 1):
                seconds_until(page, step, back.click)


if __name__ == "__main__":
    main()
