"""Small operations on routes that no engine made."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from sbrp_core.model.checker import ROUNDING
from sbrp_core.model.district import District
from sbrp_core.model.journey import trace
from sbrp_core.model.leg_times import LegTimes, Level
from sbrp_core.model.places import Kind
from sbrp_core.model.plan import Plan, Route, Unserved, Visit
from sbrp_core.model.timetable import TOLERANCE, with_timetable
from sbrp_core.model.wording import duration

ON_NO_ROUTE = "No route picks these students up. Move their stop to a bus, or plan again."


def boardings(routes: Iterable[Route]) -> Counter[str]:
    """The students picked up at each stop."""
    picked_up: Counter[str] = Counter()
    for route in routes:
        for visit in route.visits:
            if visit.kind == Kind.STOP:
                picked_up[visit.place_id] += visit.students
    return picked_up


def without_idle_schools(calls: Iterable[Visit], district: District) -> tuple[Visit, ...]:
    """Less the school visits at which nobody would alight."""
    kept, aboard = [], set()
    for call in calls:
        if call.kind == Kind.STOP:
            aboard.add(district.stop(call.place_id).school_id)
        elif call.place_id in aboard:
            aboard.remove(call.place_id)
        else:
            continue
        kept.append(call)
    return tuple(kept)


def timetabled(route: Route, times: LegTimes) -> Route:
    """With the slow morning's timetable. A route that has none gets an ordinary morning's."""
    timed = with_timetable(route, times)
    if timed.visits[0].time is None:
        return with_timetable(route, times.at(Level.NOMINAL))
    return timed


def with_depot_times(route: Route, times: LegTimes) -> Route:
    """For a route with a time at every call. The checker looks at no other."""
    journey, vehicle = trace(route, times), times.district.vehicle_type(route.vehicle_type)
    first, last = (journey.calls[at].time or 0.0 for at in (0, -1))
    leaves = Visit(*vehicle.start, 0, first - journey.legs[0])
    returns = Visit(*vehicle.end, 0, last + journey.dwells[-1] + journey.legs[-1])
    return replace(route, visits=(leaves, *journey.calls, returns))


def late_start(route: Route, times: LegTimes) -> str | None:
    """What is wrong with the time of leaving the depot, for a route that the checker passes."""
    if not route.calls or route.visits[0].kind != Kind.DEPOT:
        return None
    leaves, due = route.visits[0].time, route.calls[0].time
    if leaves is None or due is None:
        return None
    late = leaves + trace(route, times).legs[0] - due
    if late <= ROUNDING + TOLERANCE:
        return None
    return f"leaves its depot {duration(late)} too late for its first stop."


def is_timed(route: Route) -> bool:
    return all(call.time is not None for call in route.calls)


def in_order(routes: Iterable[Route]) -> tuple[Route, ...]:
    """Bus 2 comes before bus 10."""
    return tuple(sorted(routes, key=lambda route: (len(route.bus), route.bus)))


def plan_of(routes: Sequence[Route], district: District, known: Sequence[Unserved] = ()) -> Plan:
    """These routes, and everyone whom they miss, each with any reason that is `known`."""
    reasons = {entry.stop_id: entry.reason for entry in known}
    missed = Counter({stop.id: stop.students for stop in district.stops}) - boardings(routes)
    unserved = (Unserved(key, n, reasons.get(key, ON_NO_ROUTE)) for key, n in missed.items())
    return Plan(tuple(routes), tuple(unserved), len(district.without_stop))
