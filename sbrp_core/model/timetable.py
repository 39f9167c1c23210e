"""When a bus makes each call.

Gaps, windows and ride limits each bound a time, or the difference of two. Such a system has an
earliest and a latest solution, if it has any, and both are found by pushing times one way.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from sbrp_core.model.journey import Journey, trace
from sbrp_core.model.leg_times import LegTimes
from sbrp_core.model.places import Kind
from sbrp_core.model.plan import Route, Visit

TOLERANCE = 5e-4
"""Seconds by which floating-point arithmetic may overstep a rule."""


def earliest_times(journey: Journey, floor: Sequence[float] | None = None) -> list[float] | None:
    """The earliest timetable that keeps every rule and no time below `floor`, if there is one."""
    times = list(floor or (opens for opens, _ in journey.windows))
    gaps = journey.gaps
    for _ in range(len(times) + 2):
        for k, gap in enumerate(gaps):
            times[k + 1] = max(times[k + 1], times[k] + gap)
        if any(t > shuts + TOLERANCE for t, (_, shuts) in zip(times, journey.windows, strict=True)):
            return None
        too_long = [
            r for r in journey.rides if times[r.alight] - times[r.board] > r.limit + TOLERANCE
        ]
        if not too_long:
            return times
        for ride in too_long:
            times[ride.board] = times[ride.alight] - ride.limit
    return None


def published_times(journey: Journey) -> list[float] | None:
    """The timetable that idles least with students aboard, and otherwise runs earliest.

    Each run, from empty bus to empty bus, ends as early as it can and starts as late as that
    end allows.
    """
    earliest = earliest_times(journey)
    if earliest is None:
        return None
    ceiling = [
        time if load == 0 else shuts
        for time, load, (_, shuts) in zip(earliest, journey.loads, journey.windows, strict=True)
    ]
    latest = _latest_times(journey, ceiling)
    starts_run = [load == 0 for load in (0, *journey.loads[:-1])]
    floor = [
        max(early, late) if starts else early
        for early, late, starts in zip(earliest, latest, starts_run, strict=True)
    ]
    # A route that only just fits may lose its last fraction of tolerance by the later start.
    return earliest_times(journey, floor) or earliest


def _latest_times(journey: Journey, ceiling: list[float]) -> list[float]:
    times = list(ceiling)
    gaps = journey.gaps
    for _ in range(len(times) + 2):
        for k in reversed(range(len(gaps))):
            times[k] = min(times[k], times[k + 1] - gaps[k])
        too_long = [
            r for r in journey.rides if times[r.alight] - times[r.board] > r.limit + TOLERANCE
        ]
        if not too_long:
            break
        for ride in too_long:
            times[ride.alight] = min(times[ride.alight], times[ride.board] + ride.limit)
    return times


def with_timetable(route: Route, times: LegTimes) -> Route:
    """The route with its depots, head counts and published times; no times where none would do."""
    journey = trace(route, times)
    complete = journey.calls and journey.loads[-1] == 0 and journey.driving < math.inf
    at_calls = published_times(journey) if complete else None
    start, end = journey.edges[0].origin, journey.edges[-1].destination
    visits = [Visit(Kind.DEPOT, start.id), *journey.calls, Visit(Kind.DEPOT, end.id)]
    clock: Sequence[float | None] = [None] * len(visits)
    if at_calls:
        back = at_calls[-1] + journey.dwells[-1] + journey.legs[-1]
        clock = [at_calls[0] - journey.legs[0], *at_calls, back]
    timed = (replace(visit, time=time) for visit, time in zip(visits, clock, strict=True))
    return replace(route, visits=tuple(timed))
