import math
from dataclasses import replace

import numpy as np
import pytest

from sbrp_core.model.places import Point
from sbrp_core.travel.sources import leg_times
from tests.builders import small_district

ONE_DEGREE = 6_371_008.8 * math.pi / 180  # metres along a great circle


def seconds_between(a, b, geographic, **rules):
    """At 36 km/h and with no detour, ten metres take a second."""
    district = small_district({"p": (1, "A")}, **{"speed_kmh": 36, "detour": 1} | rules)
    district = replace(
        district,
        stops=(replace(district.stops[0], point=Point(*a)),),
        schools=(replace(district.schools[0], point=Point(*b)),),
        depots=(replace(district.depots[0], point=Point(*a)),),
        times=None,
        geographic=geographic,
    )
    matrix = leg_times(district).rows()
    assert np.array_equal(matrix, matrix.T)
    assert not matrix.diagonal().any()
    return matrix[0, 1]


@pytest.mark.parametrize(
    ("a", "b", "degrees"),
    [
        ((10, 50), (10, 51), 1),
        ((179.5, 0), (-179.5, 0), 1),
        ((0, 89), (180, 89), 2),
        ((0, 0), (180, 0), 180),
        ((-71, 42), (-71, 42.00001), 0.00001),
        ((-71, 42), (-71, 42), 0),
    ],
    ids=["north", "date line", "over the pole", "antipodes", "a metre", "one spot"],
)
def test_great_circles(a, b, degrees):
    assert seconds_between(a, b, True) == pytest.approx(degrees * ONE_DEGREE / 10)


@pytest.mark.parametrize(
    ("rules", "seconds"),
    [
        ({}, 50),
        ({"metric": "manhattan"}, 70),
        ({"detour": 1.3, "speed_kmh": 18}, 130),
        ({"interval_pct": 10}, 55),
    ],
)
def test_a_plane_in_metres(rules, seconds):
    assert seconds_between((0, 0), (-300, 400), False, **rules) == pytest.approx(seconds)
