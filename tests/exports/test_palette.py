import pytest

from sbrp_core.exports.palette import ROUTE_COLOURS, bus_colour


@pytest.mark.parametrize("prefix", ["", "Bus ", "اتوبوس "])
def test_buses_numbered_in_a_row_use_every_colour(prefix):
    numbers = range(7, 7 + len(ROUTE_COLOURS))
    assert {bus_colour(f"{prefix}{n}") for n in numbers} == set(ROUTE_COLOURS)


@pytest.mark.parametrize("bus", ["", "North", "²", "9" * 5000])
def test_any_name_has_a_colour(bus):
    assert bus_colour(bus) in ROUTE_COLOURS
