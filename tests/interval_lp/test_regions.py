import numpy as np
from hypothesis import given, settings
from shapely import MultiPoint, Point

from sbrp_core.interval_lp import regions
from tests.interval_lp.programs import FARM, made, parsed, programs, row_corners

WINDOW = np.array([10.0, 10.0])


def corners(planes):
    return sorted(map(tuple, regions.corners(planes, WINDOW).round(6).tolist()))


def test_the_farm_lies_between_its_tightest_and_loosest_regions():
    farm = parsed(FARM)
    assert corners(regions.tightest(farm)) == [(0, 0), (0, 3), (2, 2), (round(22 / 7, 6), 0)]
    assert corners(regions.of_scenario(farm.nominal)) == [(0, 0), (0, 3), (3, 1.5), (4, 0)]
    assert corners(regions.loosest(farm))[-1] == (26 / 5, 0)


def test_an_equality_is_a_segment_in_a_band_and_two_are_a_point():
    line = made([1, 1], [[1, 3, 3]], [[1, 3, 9]], ["="])
    assert corners(regions.of_scenario(line.nominal)) == [(0, 2), (6, 0)]
    assert corners(regions.loosest(line)) == [(0, 1), (0, 3), (3, 0), (9, 0)]
    assert corners(regions.tightest(line)) == []
    table = [[0.1, 0.3, 0.6], [1, -1, 2]]
    assert corners(regions.tightest(made([1, 1], table, table, ["=", "="]))) == [(3, 1)]


@settings(max_examples=40)
@given(programs(variables=2))
def test_a_point_is_in_the_loosest_region_if_some_data_allow_it_and_the_tightest_if_all(program):
    for x in np.random.default_rng(0).uniform(0, 6, (8, 2)):
        some = every = True
        for lines, sense in zip(row_corners(program), program.senses, strict=True):
            excess = np.array(lines) @ [*x, -1]
            below, above = (excess <= 0) | (sense == ">="), (excess >= 0) | (sense == "<=")
            some, every = some and below.any() and above.any(), every and (below & above).all()
        for planes, inside in ((regions.loosest, some), (regions.tightest, every)):
            drawn = MultiPoint(regions.corners(planes(program), WINDOW)).convex_hull
            assert drawn.intersects(Point(x)) == inside
