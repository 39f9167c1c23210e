"""A bus's journey as a function of the slowdown, which is read as the interval is.

So a leg with its own `high` stays there, and a ride limit that is stretched to the direct ride
grows with that ride.
"""

import math
from dataclasses import dataclass, replace

from sbrp_core.model.checker import Rule, Violation, check_route
from sbrp_core.model.journey import Journey, stated_limit, trace
from sbrp_core.model.leg_times import LegTimes
from sbrp_core.model.places import Kind, Place
from sbrp_core.model.plan import Edge, Route

_OF_TIME = (Rule.WINDOW, Rule.RIDE_LIMIT, Rule.PRINTED_TIMES)


@dataclass(frozen=True)
class Line:
    """Seconds with no slowdown, and the seconds that each per cent adds."""

    base: float
    slope: float

    @classmethod
    def through(cls, at_0: float, at_100: float) -> "Line":
        return cls(at_0, (at_100 - at_0) / 100)

    def at(self, pct: float) -> float:
        return self.base + self.slope * pct

    def reaches(self, seconds: float) -> float:
        """The slowdown at which it takes so long. Infinite if it does not grow."""
        return (seconds - self.base) / self.slope if self.slope > 0 else math.inf


@dataclass(frozen=True)
class SlowedJourney:
    journey: Journey
    legs: tuple[Line, ...]
    limits: tuple[tuple[float, Line], ...]
    """For each ride, the limit that the planner set, and the direct ride."""

    def at(self, pct: float) -> Journey:
        rides = (
            ride._replace(limit=max(stated, direct.at(pct)))
            for ride, (stated, direct) in zip(self.journey.rides, self.limits, strict=True)
        )
        legs = tuple(leg.at(pct) for leg in self.legs)
        return replace(self.journey, legs=legs, rides=tuple(rides))

    @property
    def stretch_points(self) -> list[float]:
        """The slowdowns at which a limit begins to stretch, in order."""
        return sorted(direct.reaches(stated) for stated, direct in self.limits)


class Slowing:
    def __init__(self, times: LegTimes) -> None:
        self._district = times.district
        self._ends = [
            LegTimes(times.district.with_settings(interval_pct=pct), times.source)
            for pct in (0, 100)
        ]

    def of(self, route: Route) -> SlowedJourney:
        """For a route whose places exist and whose legs can be driven."""
        district = self._district
        journey = trace(route, self._ends[0])
        stops = [district.stop(journey.calls[ride.board].place_id) for ride in journey.rides]
        direct = [Edge(Place(Kind.STOP, s.id), Place(Kind.SCHOOL, s.school_id)) for s in stops]
        limits = (
            (
                stated_limit(stop, district.settings),
                Line(journey.dwells[ride.board] + leg.base, leg.slope)
                if leg.base < math.inf
                else Line(0, 0),
            )
            for ride, stop, leg in zip(journey.rides, stops, self._lines(direct), strict=True)
        )
        return SlowedJourney(journey, self._lines(list(journey.edges)), tuple(limits))

    def _lines(self, edges: list[Edge]) -> tuple[Line, ...]:
        return tuple(map(Line.through, *(times.of(edges) for times in self._ends)))


def standing_faults(route: Route, times: LegTimes) -> list[Violation]:
    """The rules that the bus breaks whatever the traffic."""
    return [found for found in check_route(route, times) if found.rule not in _OF_TIME]
