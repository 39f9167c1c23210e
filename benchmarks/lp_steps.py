"""How long the page "Any linear program" takes to solve an example, and to show a step.

    python benchmarks/lp_steps.py

Steps through each example in Chromium. Needs Playwright.
"""

import time
from statistics import median
from urllib.parse import urljoin

from browser import dashboard, settle
from harness import header, row
from playwright.sync_api import Page, expect

EXAMPLES = {"Diet": "oats", "Blend, with an equality": "ore", "Production": "desks"}
"""Each with one of its variables. The page opens on the last, so that is solved already."""

# The last trace holds the optima. Its colours say which scenario the plot has drawn.
PAINTED = """number => new Promise(done => {
  const look = () => {
    const colours = document.querySelector('.js-plotly-plot')?._fullData?.at(-1).marker?.color;
    requestAnimationFrame(colours?.[number] === '#D55E00' ? () => setTimeout(done) : look);
  };
  look();
})"""


def main() -> None:
    with dashboard() as (page, _):
        page.goto(urljoin(page.url, "/interval_lp"))
        expect(page.get_by_role("button", name="Next")).to_be_visible()
        header("Example", "From choosing it to scenario 0", "Steps", "Median step", "Slowest step")
        for name in EXAMPLES:
            solving, steps = solve(page, name), step_through(page)
            seconds = [f"{value:.2f} s" for value in (solving, median(steps), max(steps))]
            row(name, seconds[0], len(steps), *seconds[1:])


def solve(page: Page, example: str) -> float:
    settle(page)
    began = time.perf_counter()
    page.get_by_text(example, exact=True).click()
    page.locator(".lp th").get_by_text(EXAMPLES[example], exact=True).wait_for()
    page.evaluate(PAINTED, 0)
    return time.perf_counter() - began


def step_through(page: Page) -> list[float]:
    """Seconds from each click on Next until the plot is painted."""
    seconds: list[float] = []
    forward = page.get_by_role("button", name="Next")
    settle(page)
    while forward.is_enabled():
        began = time.perf_counter()
        forward.click()
        page.evaluate(PAINTED, len(seconds) + 1)
        seconds.append(time.perf_counter() - began)
        settle(page)
    return seconds


if __name__ == "__main__":
    main()
