"""A lower bound on buses, from the school that is hardest to fill on time.

Each bus can bring one load as the window opens. Every later load needs a round trip inside the
window, at least as long as that of its farthest student. Other schools are ignored, so the
bound is valid but loose.
"""

import math
from bisect import bisect_left

import numpy as np

from sbrp_core.model.arrays import Floats, Ints
from sbrp_core.model.leg_times import LegTimes, Level
from sbrp_core.model.places import Kind, Place
from sbrp_core.model.timetable import TOLERANCE
from sbrp_core.travel.shortest import shortest_times

_MOST_PLACES_FOR_SHORTEST_PATHS = 300


def min_buses(times: LegTimes) -> int | None:
    """No plan that serves everyone has fewer buses. None for a fleet with no bus."""
    district, settings = times.district, times.district.settings
    seats = max((vehicle.capacity for vehicle in district.fleet if vehicle.count), default=0)
    if not seats:
        return None
    students = np.array([stop.students for stop in district.stops], dtype=np.intp)
    schools = np.array(
        [district.index(Place(Kind.SCHOOL, stop.school_id)) for stop in district.stops], np.intp
    )
    trips = _round_trips(times, schools) + settings.school_sec + settings.stop_sec
    bounds = [0]
    for at, school in enumerate(district.schools, start=len(district.stops)):
        each_student = np.sort(np.repeat(trips[schools == at], students[schools == at]))
        width = school.latest - school.earliest + TOLERANCE
        bounds.append(_buses_for(each_student, width, seats, settings.board_sec))
    return max(bounds)


def _round_trips(times: LegTimes, schools: Ints) -> Floats:
    """For each stop, no way from its school to it and back is quicker than this."""
    stops = np.arange(len(schools))
    if len(times.district.places) <= _MOST_PLACES_FOR_SHORTEST_PATHS:
        shortest = shortest_times(times.rows())
        return shortest[schools, stops] + shortest[stops, schools]
    if times.source.obeys_triangle and not times.traffic.changes:
        share = times.district.settings.interval_pct / 100
        factor = {Level.LOW: 1 - share, Level.NOMINAL: 1, Level.HIGH: 1 + share}
        there_and_back = times.source.nominal(schools, stops) + times.source.nominal(stops, schools)
        return there_and_back * factor[times.traffic.level]
    return np.zeros(len(stops))


def _buses_for(trips: Floats, width: float, seats: int, board_sec: float) -> int:
    """`trips` holds each student's round trip, shortest first."""

    def may_do(buses: int) -> bool:
        later = trips[: max(0, len(trips) - buses * seats)]  # the farthest ride first loads
        work = later.sum() / seats + board_sec * len(later)
        return not len(later) or bool(buses and later[-1] <= width and work <= buses * width)

    return bisect_left(range(math.ceil(len(trips) / seats)), True, key=may_do)
