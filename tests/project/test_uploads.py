import pytest

from sbrp_core.inputs.build import build_district
from sbrp_core.inputs.draft import template
from sbrp_core.model.settings import Settings
from sbrp_core.project.project import Project
from tests.inputs.clean import CLEAN, STOPS
from tests.saving import as_csv, as_workbook, renamed

WORKBOOK = as_workbook(**CLEAN, Settings=[["Max ride min", 40]], Notes=[["Call the yard"]])
ODD_STOPS = renamed(STOPS, students="Wk 36", max_ride_min="Ride cap")
ANSWERS = {"stops": {"students": "Wk 36", "max_ride_min": ""}}


@pytest.fixture(scope="module")
def riverside():
    return Project.of_sample("riverside")


@pytest.fixture(scope="module")
def own(riverside):
    return riverside.with_file(WORKBOOK, "all.xlsx", "stops")


@pytest.mark.parametrize("card", ["stops", "schools", "fleet", "times"])
def test_a_whole_workbook_on_any_card_leaves_nothing_of_the_sample(riverside, card):
    chosen = riverside.with_choices({"students": {"max_walk": ""}, "fleet": {"fixed_cost": ""}})
    draft = chosen.with_file(WORKBOOK, "all.xlsx", card).draft
    assert draft.tables.keys() == CLEAN.keys()
    assert (draft.roads, draft.choices, draft.settings) == (None, {}, Settings(max_ride_min=40))
    assert [remark.file for remark in draft.remarks] == ["all.xlsx, sheet Notes"]


def test_own_streets_outlast_the_sample(riverside):
    project = riverside.with_file(b"<osm/>", "Home.OSM", "times")
    assert project.with_file(WORKBOOK, "all.xlsx", "stops").draft.roads.file == "Home.OSM"


def test_students_and_stops_take_each_others_place(own):
    listed = own.with_file(template("students"), "export.csv", "stops")
    assert listed.draft.tables.keys() == {"students", "schools", "fleet"}
    assert build_district(listed.draft).students == 2
    again = listed.with_file(as_csv(STOPS), "students.csv", "stops")  # it has head counts
    assert again.draft.tables.keys() == CLEAN.keys()


def test_answers_hold_only_for_a_file_with_the_same_headers(own):
    answered = own.with_file(as_csv(ODD_STOPS), "a.csv", "stops").with_choices(ANSWERS)
    assert answered.with_file(as_csv(ODD_STOPS[:-1]), "b.csv", "stops").draft.choices == ANSWERS
    other = answered.with_file(as_csv(STOPS), "c.csv", "stops")
    assert build_district(other.draft).stops[1].max_ride_min == 7.5
