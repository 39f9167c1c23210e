from dataclasses import replace

import pytest

from sbrp_core.model.district import District
from sbrp_core.model.figures import bus_figures
from sbrp_core.model.places import Depot, Kind, Point, School, Stop, VehicleType
from sbrp_core.model.plan import Route, Visit
from sbrp_core.model.settings import Settings
from sbrp_core.model.timetable import with_timetable
from sbrp_core.travel.sources import leg_times

# Places 1 km apart on a line, at 60 km/h and with no dwells: each step takes one minute.
TIMES = leg_times(
    District(
        depots=(Depot(id="D", point=Point(0, 0)),),
        stops=(
            Stop(id="1", students=5, school_id="A", point=Point(1000, 0)),
            Stop(id="2", students=7, school_id="A", point=Point(2000, 0)),
        ),
        schools=(School(id="A", earliest=600, latest=900, point=Point(3000, 0)),),
        fleet=(
            VehicleType(id="v", count=1, capacity=9, fixed_cost=10, cost_per_hour=60, depot_id="D"),
        ),
        settings=Settings(
            speed_kmh=60,
            detour=1,
            interval_pct=0,
            stop_sec=0,
            board_sec=0,
            school_sec=0,
            alight_sec=0,
        ),
        geographic=False,
    )
)
SCHOOL = Visit(Kind.SCHOOL, "A")
TWO_RUNS = Route("1", "v", (Visit(Kind.STOP, "1", 5), SCHOOL, Visit(Kind.STOP, "2", 7), SCHOOL))


def test_two_runs_to_one_school():
    found = bus_figures(with_timetable(TWO_RUNS, TIMES), TIMES)
    assert (found.seats, found.students, found.stops, found.peak_load) == (9, 12, 2, 7)
    assert found.schools == ("A",)
    # Three minutes out to arrive at 600, two for the second run, three back.
    assert (found.leaves, found.returns) == pytest.approx((420, 900))
    assert (found.driving, found.longest_ride, found.cost) == pytest.approx((480, 120, 18))


def test_a_route_without_times_rides_without_waiting():
    found = bus_figures(TWO_RUNS, TIMES)
    assert (found.leaves, found.returns) == (None, None)
    assert found.longest_ride == pytest.approx(120)


def test_a_bus_that_stays_at_home_costs_nothing():
    assert bus_figures(replace(TWO_RUNS, visits=()), TIMES).cost == 0
