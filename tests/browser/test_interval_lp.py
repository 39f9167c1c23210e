"""The page "Any linear program": its plot, its editor, an upload and a download."""

import pytest

from tests.interval_lp.programs import FARM

TRACES = "plot => plot._fullData.map(t => [t.name, Array.from(t.x), Array.from(t.y)])"


def drawn(tab, scenario):
    """The plot that has this scenario's marker. The one that it replaces may linger."""
    marker = tab.page.locator(".textpoint").get_by_text(str(scenario), exact=True)
    traces = tab.page.locator(".js-plotly-plot", has=marker).first.evaluate(TRACES)
    return {name: list(zip(x, y, strict=True)) for name, x, y in traces}


def test_the_optimum_moves_in_the_plot_and_follows_an_edit(open_tab):
    tab = open_tab("interval_lp")
    tab.click("Upload")
    farm = {"name": "farm.csv", "mimeType": "text/csv", "buffer": FARM.encode()}
    tab.page.get_by_test_id("stPopoverBody").locator("input[type=file]").set_input_files(farm)
    tab.wait_for("Scenario 0: objective 21")
    tab.click("Next")

    # The water line moves from 6w + 4m = 24 to 7w + 4m = 22, along w + 2m = 6.
    plot = drawn(tab, 1)
    assert plot["Optimum"] == [pytest.approx((3, 1.5)), pytest.approx((2, 2))]
    assert plot["This scenario"] == plot["Tightest"]
    assert max(plot["Tightest"]) == pytest.approx((22 / 7, 0))
    assert max(plot["Loosest"]) == pytest.approx((26 / 5, 0))

    # The last cell of the third row is the land's right-hand side.
    grid = tab.page.locator(".dvn-scroller")
    grid.hover()
    tab.settle()
    grid.click(position={"x": grid.bounding_box()["width"] - 40, "y": 110}, delay=100)
    tab.page.locator("[role=gridcell][aria-selected=true]").wait_for(state="attached")
    tab.page.keyboard.press("Enter")
    cell = tab.page.locator("#portal textarea")
    cell.fill("-3..-1")
    tab.settle()
    cell.press("Enter")
    tab.wait_for("This scenario is infeasible")
    tab.wait_for("This scenario: empty")
    assert "-3..-1" in tab.download("Download the table").read_text()
