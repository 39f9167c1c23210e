from dataclasses import replace

import pytest
from hypothesis import given, settings

from sbrp_core.engines import bound
from sbrp_core.engines.bound import min_buses
from sbrp_core.inputs.samples import sample
from sbrp_core.travel.sources import leg_times
from tests.brute_force import best
from tests.builders import small_district
from tests.strategies import tiny_districts

THREE_LOADS = dict.fromkeys("pqr", (10, "A"))


@settings(max_examples=150)
@given(tiny_districts(max_stops=4, min_stops=2))
def test_no_plan_has_fewer_buses(district):
    # With these prices, a plan's cost is its number of buses.
    fleet = tuple(replace(bus, count=4, fixed_cost=1, cost_per_hour=0) for bus in district.fleet)
    district = replace(district, fleet=fleet)
    unserved, buses = best(district)
    assert unserved or 1 <= min_buses(leg_times(district)) <= buses


@pytest.mark.parametrize(("window", "buses"), [(0, 3), (199, 3), (200, 2), (399, 2), (400, 1)])
def test_each_later_load_needs_a_round_trip_inside_the_window(window, buses):
    """A round trip takes 200 s."""
    assert min_buses(leg_times(small_district(THREE_LOADS, {"A": (0, window)}))) == buses


def test_a_short_cut_through_another_stop_counts():
    """The direct legs to and from q are long, but one bus can reach q by way of the others."""
    stops = {"p": (1, "A"), "q": (8, "A"), "r": (1, "A"), "s": (1, "A"), "t": (8, "A")}
    far = {leg: 900 for stop in "qt" for leg in (("A", stop), (stop, "A"))}
    district = small_district(stops, {"A": (0, 400)}, far, buses=1)
    assert best(district)[0] == 0
    assert min_buses(leg_times(district)) == 1


def test_estimated_times_give_the_same_bound_without_shortest_paths(monkeypatch):
    times = leg_times(sample("town"))
    with_paths = min_buses(times)
    monkeypatch.setattr(bound, "_MOST_PLACES_FOR_SHORTEST_PATHS", 0)
    assert min_buses(times) == with_paths > 1


def test_a_fleet_with_no_bus_has_no_bound():
    assert min_buses(leg_times(small_district(THREE_LOADS, buses=0))) is None


def test_schools_that_start_together_add_up():
    """Three full loads of 100 s each must all be driven in the 120 s before 08:00:30."""
    stops = {"p": (10, "A"), "q": (10, "B"), "r": (10, "C")}
    district = small_district(stops, dict.fromkeys("ABC", (30, 30)), buses=3, max_ride_min=2)
    assert min_buses(leg_times(district)) == 2  # 300 s in a stretch of 150, on a grid of minutes
