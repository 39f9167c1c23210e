"""Tables of travel times that do not fit the district exactly."""

from itertools import permutations

import pytest

from sbrp_core.inputs.build import read_district
from sbrp_core.model.errors import InputError
from sbrp_core.model.leg_times import Level
from sbrp_core.travel.sources import leg_times
from tests.inputs.clean import CLEAN, STOPS
from tests.saving import mapped, save, with_cells, without

PLACES = ["007", "7", "S3", "S4", "A", "B", "Yard"]
UNPLACED = {kind: without(table, "lat", "lon") for kind, table in CLEAN.items()}


def minutes(start, end):
    return 0 if start == end else 2 * len(start) + len(end)


def legs(places):
    return [["from", "to", "minutes"], *([a, b, minutes(a, b)] for a, b in permutations(places, 2))]


def matrix(places, corner="", cell=minutes):
    return [[corner, *places], *([a, *(cell(a, b) for b in places)] for a in places)]


def read(folder, files):
    return read_district(save(folder, UNPLACED | files))


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"times": legs([*PLACES, "Old"])}, "the legs of Old."),
        ({"times": matrix(["Old", *PLACES])}, "the legs of Old."),
        ({"times": [*legs(PLACES), legs(PLACES)[1]]}, "entered twice: 1 leg."),
        ({"times": [PLACES, *matrix(PLACES)[1:]]}, "a matrix of minutes"),
        ({"times": matrix(PLACES, "Seconds", lambda a, b: 60 * minutes(a, b))}, "of seconds"),
        ({"times": legs(PLACES), "roads.osm": b"<osm/>"}, "roads.osm: Not used."),
    ],
)
def test_each_leg_keeps_its_time(tmp_path, files, words):
    district = read(tmp_path, files)
    seconds = leg_times(district).at(Level.NOMINAL).rows()
    assert seconds.tolist() == [[60 * minutes(a, b) for b in PLACES] for a in PLACES]
    assert any(words in str(remark) for remark in district.remarks)


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"times": legs(PLACES[:-1])}, "No leg leads to or from Yard."),
        ({"times": mapped(legs(PLACES), lambda m: 60 * m, "minutes")}, "If they are seconds"),
        (
            {"times": legs(PLACES[1:]), "stops": with_cells(UNPLACED["stops"], 2, stop_id="B")},
            "share their times too: B.",
        ),
    ],
)
def test_what_looks_wrong_earns_a_warning(tmp_path, files, words):
    (remark,) = read(tmp_path, files).remarks
    assert remark.doubt
    assert words in str(remark)


@pytest.mark.parametrize(
    ("times", "words"),
    [
        (legs(["07", *PLACES[1:]]), '"07" is no stop, school or depot'),
        (matrix([*PLACES, "A"]), '"A" has an earlier row'),
        (matrix(PLACES, cell=lambda a, b: 5 * (PLACES.index(a) < PLACES.index(b))), "Only half"),
    ],
)
def test_what_would_give_wrong_times_is_refused(tmp_path, times, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, {"times": times})


def test_exported_times_name_a_shared_stop_as_plans_do(tmp_path):
    places = ["007", "7/A", "S3", "7/B", "A", "B", "Yard"]
    district = read(tmp_path, {"stops": with_cells(STOPS, 5, stop_id="7"), "times": legs(places)})
    assert leg_times(district).at(Level.NOMINAL).rows()[1, 4] == 60 * minutes("7/A", "A")
