"""From a workbook as an office keeps it to a plan, in the dashboard and on the command line."""

from datetime import time

import pytest

from sbrp_core.engines.solve import solve
from sbrp_core.inputs.build import read_district
from tests.inputs.clean import CLEAN, FLEET, SCHOOLS, STOPS
from tests.saving import (
    as_workbook,
    in_one_cell,
    mapped,
    one_row_a_bus,
    renamed,
    save,
    with_column,
    without,
)

expect = pytest.importorskip("playwright.sync_api").expect

AWKWARD = "=1+1 <b> {{ 7*7 }} *a*"


def messy_workbook():
    stops = mapped(STOPS, {"A": "hillside ", "B": "Lakeview High"}.get, "school_id")
    stops = renamed(stops, stop_id="Stop No.", lat="Lng", lon="Latitude", students=AWKWARD)
    schools = with_column(SCHOOLS, "Bell", lambda row: time(7, int(row["latest"][3:]) + 5))
    fleet = without(one_row_a_bus(FLEET), "fixed_cost", "cost_per_hour")
    return as_workbook(
        Pickups=[["Northside transport"], [], *stops, ["Total", "", "", "", 53]],
        Schools=in_one_cell(without(schools, "earliest", "latest")),
        Buses=[["", *row] for row in renamed(fleet, capacity="Seats")],
    )


def test_a_messy_workbook_becomes_a_plan_after_one_question(tab, tmp_path):
    save(tmp_path, {"Northside.xlsx": messy_workbook()})
    tab.upload("stops", tmp_path / "Northside.xlsx")
    expect(tab.button("Find the robust plan")).to_be_disabled()
    expect(
        tab.page.locator(".st-key-questions-stops").get_by_test_id("stDataFrame")
    ).to_be_visible()
    expect(tab.text("look swapped in every row")).to_be_visible()

    tab.page.get_by_label("Which column holds the number of students?").click()
    tab.page.get_by_role("option", name=f"{AWKWARD} (12, 18, 9)").click()
    expect(tab.text("Tell us how to read")).to_be_hidden()
    tab.click("Swap them back")
    expect(tab.text("53 students · 4 stops · 2 schools · 3 buses")).to_be_visible()
    expect(tab.text("Left out as a total: row 8.")).to_be_visible()
    tab.settle()

    tab.page.get_by_role("tab", name="Columns").click()
    expect(tab.text(AWKWARD)).to_be_visible()
    choices = tab.download("columns.toml")
    odd = save(tmp_path / "odd", CLEAN | {"stops": renamed(STOPS, students=AWKWARD)})
    district = read_district(odd, columns=choices)

    tab.click("Find the robust plan")
    tab.wait_until_solved()
    expect(tab.text(f"{solve(district, engine='exact').cost:,.0f}")).to_be_visible()
