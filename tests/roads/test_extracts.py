"""Road files as they come: clipped, unsorted, large, damaged, or of somewhere else."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from sbrp_core.inputs.roads import Extract, with_roads
from sbrp_core.model.errors import InputError
from sbrp_core.model.places import Point
from sbrp_core.travel.sources import leg_times
from tests.outside import shared
from tests.roads.maps import SQUARE, district_on, osm, point, seconds, square

ENDS = (0, 0), (1000, 0)


def test_a_way_is_not_joined_across_a_node_that_the_file_lacks():
    content = osm(SQUARE, ([98, 1, 99, 2, 3, 4, 1], {}))
    assert seconds(district_on(content, *ENDS))[0, 1] == pytest.approx(300, abs=0.1)


@pytest.mark.parametrize(
    "content",
    [
        osm(SQUARE, ([1, 2], {}), ways_first=True),
        osm({-1: (0, 0), -2: (1000, 0)}, ([-1, -2], {})),
        osm({2: (1000, 0), 1: (0, 0)}, ([1, 1, 2], {})),
        b"\xef\xbb\xbf<?xml version='1.0'?>\r\n" + square(),
    ],
    ids=["from Overpass", "from an editor", "unsorted", "from Notepad"],
)
def test_other_forms_of_xml(content):
    assert seconds(district_on(content, *ENDS))[0, 1] == pytest.approx(100, abs=0.1)


def test_only_the_area_of_the_district_is_kept():
    highway = {key: (5000 * (key - 4), 0) for key in range(5, 30)}
    content = osm(SQUARE | highway, ([1, 2, *highway], {}), ([28, 29], {}))
    district = district_on(content, *ENDS)
    assert district.roads.points[:, 0].max() == pytest.approx(point(5000, 0).x)
    wider = with_roads(district, Extract("roads.osm", content), [point(30_000, 0)])
    assert wider.roads.points[:, 0].max() > point(30_000, 0).x


@pytest.mark.parametrize(
    "content",
    [b"", b"stop_id,lat\n", square()[:-30], b"\0\0\0\r\n\tOSMHeader\x18\xff", b"<html></html>"],
)
def test_what_is_no_extract_is_refused(content):
    with pytest.raises(InputError, match=r"roads\.osm: .* Get an \.osm\.pbf"):
        district_on(content, *ENDS)


@pytest.mark.parametrize(
    ("content", "north"),
    [(square(), 4000), (square(), 900_000), (osm(SQUARE, ([1, 2], {"highway": "path"})), 0)],
)
def test_an_extract_with_no_streets_nearby_is_refused(content, north):
    with pytest.raises(InputError, match="no streets for a bus near"):
        district_on(content, (0, north), (1000, north))


def test_streets_need_latitude_and_longitude():
    plane = replace(district_on(square(), *ENDS), roads=None, geographic=False)
    with pytest.raises(InputError, match="a latitude and a longitude"):
        with_roads(plane, Extract("roads.osm", square()))


def test_districts_are_equal_if_their_streets_are():
    district = district_on(square(), *ENDS)
    assert district == pickle.loads(pickle.dumps(district))
    assert district != district_on(square(oneway="yes"), *ENDS)


def test_an_extract_that_is_cut_at_its_border():
    path = shared("data", "roads", "helsinki-clipped.osm.pbf")
    district = district_on(square(), *ENDS)
    station, harbour = Point(24.9414, 60.1703), Point(24.9520, 60.1675)
    district = replace(
        district,
        roads=None,
        stops=(replace(district.stops[0], point=station),),
        schools=(replace(district.schools[0], point=harbour),),
        depots=(replace(district.depots[0], point=harbour),),
    )
    district = with_roads(district, Extract(path.name, path.read_bytes()))
    times = seconds(district)
    # They are 660 m apart, and no street there allows more than 50 km/h.
    assert np.all(times[[0, 1], [1, 0]] > 47) and times.max() < 600
    assert "far from" not in leg_times(district).source.description
    with pytest.raises(InputError, match="cut short"):
        with_roads(district, Extract(path.name, path.read_bytes()[:300_000]))
