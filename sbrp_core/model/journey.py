"""What follows from a route's order of visits: its loads, dwells, legs and rides."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from sbrp_core.model.leg_times import LegTimes
from sbrp_core.model.places import Kind, Place, Stop
from sbrp_core.model.plan import Edge, Route, Visit
from sbrp_core.model.settings import Settings


class Ride(NamedTuple):
    """The students who board at one call and alight at another, `limit` seconds later at most."""

    board: int
    alight: int
    limit: float


@dataclass(frozen=True)
class Journey:
    """A route under given travel times. Sequences have one entry a call, unless they say so."""

    calls: tuple[Visit, ...]
    """The route's stops and schools, each school with the number who really alight there."""
    edges: tuple[Edge, ...]
    """One more than the calls: `edges[k]` leads to call `k`, and the last to the end depot."""
    legs: tuple[float, ...]
    """The seconds that each edge takes."""
    dwells: tuple[float, ...]
    loads: tuple[int, ...]
    """Students aboard on leaving."""
    windows: tuple[tuple[float, float], ...]
    rides: tuple[Ride, ...]

    @property
    def driving(self) -> float:
        return sum(self.legs)

    @property
    def gaps(self) -> list[float]:
        """The least time from each call to the next."""
        return [dwell + leg for dwell, leg in zip(self.dwells, self.legs[1:-1], strict=False)]


def stated_limit(stop: Stop, settings: Settings) -> float:
    """The ride limit that the planner set for a stop."""
    return 60 * (stop.max_ride_min or settings.max_ride_min)


def ride_limits(boardings: Sequence[tuple[Stop, int]], times: LegTimes) -> list[float]:
    """The limit for so many students boarding at each stop: never below their direct ride."""
    settings = times.district.settings
    direct = times.of(
        [Edge(Place(Kind.STOP, s.id), Place(Kind.SCHOOL, s.school_id)) for s, _ in boardings]
    )
    return [
        # With no direct leg there is no direct ride, and the stated limit stands.
        max(stated_limit(stop, settings), settings.boarding_time(n) + leg if leg < math.inf else 0)
        for (stop, n), leg in zip(boardings, direct, strict=True)
    ]


def trace(route: Route, times: LegTimes) -> Journey:
    """Follow a route, whether or not it keeps the rules."""
    district, settings = times.district, times.district.settings
    calls, dwells, loads, windows = [], [], [], []
    aboard: dict[str, list[int]] = {}
    trips: list[tuple[int, int]] = []
    load = 0
    for at, call in enumerate(route.calls):
        if call.kind == Kind.STOP:
            aboard.setdefault(district.stop(call.place_id).school_id, []).append(at)
            load += call.students
            calls.append(call)
            dwells.append(settings.boarding_time(call.students))
            windows.append((-math.inf, math.inf))
        else:
            school = district.school(call.place_id)
            boarded = aboard.pop(school.id, [])
            alighting = sum(calls[board].students for board in boarded)
            trips += [(board, at) for board in boarded]
            load -= alighting
            calls.append(Visit(call.kind, call.place_id, alighting, call.time))
            dwells.append(settings.alighting_time(alighting))
            windows.append((school.earliest, school.latest))
        loads.append(load)

    boardings = [(district.stop(calls[k].place_id), calls[k].students) for k, _ in trips]
    limits = ride_limits(boardings, times)
    vehicle = district.vehicle_type(route.vehicle_type)
    path = [vehicle.start, *(call.place for call in calls), vehicle.end]
    edges = tuple(Edge(a, b) for a, b in pairwise(path))
    return Journey(
        calls=tuple(calls),
        edges=edges,
        legs=tuple(times.of(edges)),
        dwells=tuple(dwells),
        loads=tuple(loads),
        windows=tuple(windows),
        rides=tuple(Ride(*trip, limit) for trip, limit in zip(trips, limits, strict=True)),
    )
