import json
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry import shape

from sbrp_core.engines.solve import solve
from sbrp_core.exports.geojson import plan_geojson
from sbrp_core.exports.report import Report
from sbrp_core.inputs.build import read_district
from sbrp_core.model.places import Kind
from sbrp_core.model.plan import Unserved
from tests.builders import small_district
from tests.exports.pdf.plans import result_of, street
from tests.folders import write_district

# One street round three sides of a block, with the school at one end and a stop at the other.
BLOCK = """<osm version="0.6">
<node id="1" lat="40.113" lon="-88.25"/><node id="2" lat="40.120" lon="-88.25"/>
<node id="3" lat="40.120" lon="-88.26"/><node id="4" lat="40.113" lon="-88.26"/>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/>
<tag k="highway" v="residential"/></way></osm>"""


def exported(district, result=None):
    return json.loads(plan_geojson(Report(district, result or solve(district))))


def of_kind(collection, kind):
    return [each for each in collection["features"] if each["properties"]["kind"] == kind]


def test_every_place_is_a_point_with_its_longitude_first(tmp_path):
    collection = exported(read_district(write_district(tmp_path)))
    points = {
        each["properties"]["place_id"]: each["geometry"]["coordinates"]
        for kind in Kind
        for each in of_kind(collection, kind)
    }
    assert points == {
        "007": [-88.26, 40.125],
        "S2": [-88.27, 40.105],
        "A": [-88.25, 40.113],
        "Yard": [-88.245, 40.135],
    }
    assert "crs" not in collection
    assert "not the streets to take" in collection["description"]


def test_a_route_follows_the_streets(tmp_path):
    folder = write_district(
        tmp_path,
        stops="stop_id,lat,lon,students,school_id\nS,40.113,-88.26,5,A\n",
        fleet=("40.135,-88.245", "40.113,-88.25"),
    )
    (folder / "roads.osm").write_text(BLOCK)
    collection = exported(read_district(folder))
    line = shape(of_kind(collection, "route")[0]["geometry"])
    block = shapely.LineString(
        [(-88.25, 40.113), (-88.25, 40.12), (-88.26, 40.12), (-88.26, 40.113)]
    )
    assert shapely.hausdorff_distance(line, block) < 1e-6
    assert "OpenStreetMap" in collection["description"]


def test_metres_are_not_passed_off_as_degrees():
    district = street("Oak", "Fir")
    collection = exported(district, result_of(district, district.stops))
    (route,) = of_kind(collection, "route")
    assert route["geometry"]["coordinates"] == [[0, 0], [1000, 0], [2000, 0], [3000, 0], [0, 0]]
    assert {"leaves": "07:57:00", "students": 3}.items() <= route["properties"].items()
    assert collection["crs"]["properties"]["name"].startswith("LOCAL_CS")
    assert "not degrees" in collection["description"]


def test_no_position_is_made_up():
    collection = exported(small_district({"p": (1, "A"), "q": (2, "A")}))
    assert [each["geometry"] for each in collection["features"]] == [None] * 5
    assert "no geometry" in collection["description"]


def test_a_route_at_one_spot_is_still_a_line():
    district = street("Oak", step=np.float64(0))
    (route,) = of_kind(exported(district, result_of(district, district.stops)), "route")
    assert route["geometry"]["coordinates"] == [[0, 0], [0, 0]]


def test_a_split_stop_accounts_for_each_of_its_students():
    district = street("Oak", "Fir", "Yew")
    oak, fir, yew = district.stops
    part = replace(yew, students=1)
    result = result_of(district, [oak, part], [fir, part], unserved=[Unserved("s3", 1, "Full.")])
    collection = exported(district, result)
    wanted = {"bus": "1; 2", "time": "07:59:00; 07:59:00", "students": 2, "unserved": 1}
    assert wanted.items() <= of_kind(collection, "stop")[2]["properties"].items()
    school = of_kind(collection, "school")[0]["properties"]
    assert (school["students"], school["unserved"]) == (5, 1)
