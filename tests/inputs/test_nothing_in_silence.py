"""What could be misread without a word is read rightly, or remarked on, or refused."""

import pytest

from sbrp_core.inputs.build import read_district
from sbrp_core.model.errors import InputError
from tests.inputs.clean import CLEAN, FLEET, SCHOOLS, STOPS
from tests.saving import as_workbook, renamed, save, with_cells, with_column

TALLIED = [["Student ID", "lat", "lon", "School", "Count"], [1, 40.125, -88.26, "A", 1]]
FAMILIES = renamed(with_cells(TALLIED, 2, Count=3), Count="AM riders")


def read(folder, files):
    return read_district(save(folder, CLEAN | files))


def with_settings_sheet(*rows):
    return dict.fromkeys(CLEAN) | {"all.xlsx": as_workbook(**CLEAN, Settings=rows)}


@pytest.mark.parametrize(
    ("files", "words", "doubt"),
    [
        ({"stops2": STOPS}, "stops2.csv: Not used", True),
        ({"north": STOPS}, "north.csv: Not used", False),
        ({"rules.toml": b"max_ride_min = 30"}, "rules.toml: Not used", False),
        ({"roads.osm.bz2": b"BZh"}, "roads.osm.bz2: Not used", False),
        (with_settings_sheet(["stop_sec", 5]) | {"settings.toml": b""}, "settings too", True),
        ({"stops": renamed(STOPS, students="Load")}, '"Load" as the number of students', False),
        ({"fleet": with_column(FLEET, "Status", lambda _: "Sold")}, 'not used: "Status"', False),
        ({"stops": None, "students": FAMILIES}, '"AM riders" looks like a head count', True),
        ({"stops": [*STOPS, ["Total", "", "", "", 60]]}, "7 students more than the rows", True),
        ({"stops": [*STOPS, ["Total (4)", "", "-", "-", 53]]}, "as a total: row 6", False),
        ({"stops": [*STOPS, ["", "Total", "", "", 30, "A"]]}, "as a total: row 6", False),
        ({"stops": None, "students": TALLIED}, 'not used: "Count"', False),
        ({"schools": with_cells(SCHOOLS, 2, earliest=420, latest=450)}, "in the night", True),
        ({"schools": with_cells(SCHOOLS, 2, latest="15:00")}, "the school's hours", True),
        ({"schools": with_column(SCHOOLS, "Bell", lambda _: "07:35")}, "after the bell", True),
    ],
)
def test_it_is_remarked_on(tmp_path, files, words, doubt):
    (remark,) = [each for each in read(tmp_path, files).remarks if words in str(each)]
    assert remark.doubt == doubt


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"fleet": renamed(FLEET, count="Number")}, "Number would be ignored"),
        ({"stops": [*STOPS, ["S5", "Total", "", "", 7]]}, "row 6: school_id is empty"),
        (
            {
                "schools": [*SCHOOLS, ["01", *SCHOOLS[1][1:]]],
                "stops": with_cells(STOPS, 2, school_id=1),
            },
            'If it is "01", write that',
        ),
        (with_settings_sheet(["interval_pct", 0.15]), "could be 0.15% or 15%"),
        (with_settings_sheet(["fixed_cost", "1,200"]), "fixed_cost is '1,200'"),
        (with_settings_sheet(["stop_sec", 5], ["stop_sec", 9]), "already in row 1"),
        (
            {"schools": with_column(renamed(SCHOOLS, school_id="No."), "School", lambda _: 12)},
            "No. and School could each be school_id",
        ),
    ],
)
def test_it_is_refused(tmp_path, files, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, files)


def test_a_child_called_sum_is_no_total(tmp_path):
    students = [
        ["First name", "Last name", "lat", "lon", "School"],
        ["Ada", "Lee", 40.125, -88.26, "A"],
        ["Mei", "Sum", "", "", "A"],
        ["Total", 2, "", "", "A"],
    ]
    district = read(tmp_path, {"stops": None, "students": students})
    assert [each.pupil.name for each in district.boardings] == ["Ada Lee", "Mei Sum"]


def test_a_head_count_with_a_comma_is_in_thousands(tmp_path):
    district = read(tmp_path, {"stops": with_cells(STOPS, 2, students="1,200")})
    assert district.stops[0].students == 1200


def test_beside_an_id_the_column_school_is_the_name(tmp_path):
    district = read(tmp_path, {"schools": renamed(SCHOOLS, school_id="ID", name="School")})
    assert district.school("A").name == "Hillside"


def test_a_depot_with_no_position_is_found_in_any_letter_case(tmp_path):
    district = read(tmp_path, {"fleet": with_cells(FLEET, 3, depot_id="YARD", lat="", lon="")})
    assert [depot.id for depot in district.depots] == ["Yard"]
