"""The one rule checker. Every plan passes it before anyone sees the plan."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import accumulate

from sbrp_core.model.district import District
from sbrp_core.model.journey import Journey, trace
from sbrp_core.model.leg_times import LegTimes
from sbrp_core.model.places import Kind
from sbrp_core.model.plan import Plan, Route
from sbrp_core.model.timetable import TOLERANCE, earliest_times
from sbrp_core.model.wording import clock, count, duration, short_clock

ROUNDING = 1.0
"""Seconds by which a printed time may be off."""


class Rule(StrEnum):
    UNKNOWN_NAME = "unknown name"
    DEPOT = "depot"
    CAPACITY = "capacity"
    MIXED_LOAD = "mixed load"
    DROP_OFF = "drop-off"
    MISSING_LEG = "missing leg"
    WINDOW = "school window"
    RIDE_LIMIT = "ride limit"
    PRINTED_TIMES = "printed times"
    """The route could keep its rules, but not with the times written on it."""
    HEAD_COUNT = "head count"
    FLEET_SIZE = "fleet size"


@dataclass(frozen=True)
class Violation:
    """A broken rule. `bus` is None for a rule about the plan as a whole."""

    rule: Rule
    bus: str | None
    message: str

    def __str__(self) -> str:
        return f"{self.rule}: {'' if self.bus is None else f'bus {self.bus} '}{self.message}"


Breaches = Iterator[tuple[Rule, str]]


def check_plan(plan: Plan, times: LegTimes) -> list[Violation]:
    """Every rule that the plan breaks under these travel times."""
    district = times.district
    whole = (*_head_counts(plan, district), *_fleet_size(plan, district))
    return [
        *(violation for route in plan.routes for violation in check_route(route, times)),
        *(Violation(rule, None, message) for rule, message in whole),
    ]


def check_route(route: Route, times: LegTimes) -> list[Violation]:
    """Every rule that one bus breaks."""
    district = times.district
    breaches = list(_unknown_names(route, district))
    if not breaches and route.calls:
        journey = trace(route, times)
        breaches += _depots(route, district)
        breaches += _capacity(route, journey, district)
        breaches += _mixed_loads(journey, district)
        breaches += _drop_offs(route, journey, district)
        breaches += (
            list(_missing_legs(journey, district))
            or list(_timing(journey, district))
            or _printed_times(journey, district)
        )
    return [Violation(rule, route.bus, message) for rule, message in breaches]


def broken_buses(plan: Plan, times: LegTimes) -> list[str]:
    """The buses that no change of timetable would save under these travel times."""
    return [
        route.bus
        for route in plan.routes
        if any(found.rule != Rule.PRINTED_TIMES for found in check_route(route, times))
    ]


def _unknown_names(route: Route, district: District) -> Breaches:
    if all(vehicle.id != route.vehicle_type for vehicle in district.fleet):
        yield Rule.UNKNOWN_NAME, f"is of type {route.vehicle_type}, which is not in the fleet."
    for visit in route.visits:
        if visit.place not in district:
            yield Rule.UNKNOWN_NAME, f"visits {visit.kind} {visit.place_id}, which does not exist."


def _depots(route: Route, district: District) -> Breaches:
    vehicle = district.vehicle_type(route.vehicle_type)
    expected = {0: vehicle.start, len(route.visits) - 1: vehicle.end}
    for at, visit in enumerate(route.visits):
        if visit.kind == Kind.DEPOT and visit.place != expected.get(at):
            way = f"from depot {vehicle.start.id} to depot {vehicle.end.id}"
            yield Rule.DEPOT, f"calls at depot {visit.place_id}, but its type runs {way}."


def _capacity(route: Route, journey: Journey, district: District) -> Breaches:
    seats = district.vehicle_type(route.vehicle_type).capacity
    for call, load in zip(journey.calls, journey.loads, strict=True):
        where = district.label(call.place)
        if call.students < 0:
            yield Rule.HEAD_COUNT, f"has a negative head count at {where}."
        if call.kind == Kind.STOP and load > seats:
            yield Rule.CAPACITY, f"has {load} students for {seats} seats after {where}."


def _mixed_loads(journey: Journey, district: District) -> Breaches:
    if district.settings.mixed_loads:
        return
    aboard: set[str] = set()
    for call in journey.calls:
        if call.kind == Kind.SCHOOL:
            aboard.discard(call.place_id)
            continue
        aboard.add(district.stop(call.place_id).school_id)
        if len(aboard) > 1:
            yield (
                Rule.MIXED_LOAD,
                f"mixes the students of two schools at {district.label(call.place)}.",
            )


def _drop_offs(route: Route, journey: Journey, district: District) -> Breaches:
    boardings = {ride.board for ride in journey.rides}
    arrivals = {ride.alight for ride in journey.rides}
    for at, (listed, call) in enumerate(zip(route.calls, journey.calls, strict=True)):
        where = district.label(call.place)
        if call.kind == Kind.STOP and at not in boardings:
            yield Rule.DROP_OFF, f"never takes the students of {where} to their school."
        elif call.kind == Kind.SCHOOL and at not in arrivals:
            yield Rule.DROP_OFF, f"visits {where} with nobody aboard for it."
        elif listed.students not in (0, call.students):  # 0: the count was left open
            yield (
                Rule.DROP_OFF,
                f"lists {listed.students} alighting at {where}, not {call.students}.",
            )


def _missing_legs(journey: Journey, district: District) -> Breaches:
    for edge, seconds in zip(journey.edges, journey.legs, strict=True):
        if seconds == math.inf:
            origin, destination = map(district.label, edge)
            yield (
                Rule.MISSING_LEG,
                f"drives from {origin} to {destination}, which has no travel time.",
            )


def _timing(journey: Journey, district: District) -> Breaches:
    if earliest_times(journey) is not None:
        return
    without_idling = [0.0, *accumulate(journey.gaps)]
    soonest = [journey.windows[0][0]]
    for gap, (opens, _) in zip(journey.gaps, journey.windows[1:], strict=True):
        soonest.append(max(opens, soonest[-1] + gap))
    plain = [
        *_long_rides(journey, without_idling, TOLERANCE, district),
        *_missed_windows(journey, soonest, TOLERANCE, district),
    ]
    yield from plain
    if not plain:
        yield Rule.RIDE_LIMIT, "must wait so long between two schools that a ride gets too long."


def _printed_times(journey: Journey, district: District) -> Breaches:
    times = [call.time for call in journey.calls if call.time is not None]
    if len(times) < len(journey.calls):
        return
    margin = ROUNDING + TOLERANCE
    for at, gap in enumerate(journey.gaps):
        if (short := gap - (times[at + 1] - times[at])) > margin:
            where = district.label(journey.calls[at + 1].place)
            yield Rule.PRINTED_TIMES, f"is given {duration(short)} too little to reach {where}."
    for _, message in (
        *_long_rides(journey, times, margin, district),
        *_missed_windows(journey, times, margin, district),
    ):
        yield Rule.PRINTED_TIMES, message


def _long_rides(
    journey: Journey, times: list[float], margin: float, district: District
) -> Breaches:
    for board, alight, limit in journey.rides:
        if (excess := times[alight] - times[board] - limit) > margin:
            where = district.label(journey.calls[board].place)
            over = f"{duration(excess)} over their limit of {duration(limit)}"
            yield Rule.RIDE_LIMIT, f"keeps the students of {where} aboard {over}."


def _missed_windows(
    journey: Journey, times: list[float], margin: float, district: District
) -> Breaches:
    for call, time, (opens, shuts) in zip(journey.calls, times, journey.windows, strict=True):
        if not opens - margin <= time <= shuts + margin:
            window = f"{short_clock(opens)} to {short_clock(shuts)}"
            where = district.label(call.place)
            yield Rule.WINDOW, f"reaches {where} at {clock(time)}, outside {window}."


def _head_counts(plan: Plan, district: District) -> Breaches:
    carried: Counter[str] = Counter()
    for route in plan.routes:
        for visit in route.visits:
            if visit.kind == Kind.STOP:
                carried[visit.place_id] += visit.students
    listed: Counter[str] = Counter()
    for entry in plan.unserved:
        listed[entry.stop_id] += entry.students
    for stop in district.stops:
        if carried[stop.id] + listed[stop.id] != stop.students:
            has = f"stop {stop.id} has {count(stop.students, 'student')}"
            yield Rule.HEAD_COUNT, f"{has}, and the plan carries {carried[stop.id]}."


def _fleet_size(plan: Plan, district: District) -> Breaches:
    used = Counter(route.vehicle_type for route in plan.routes if route.calls)
    for vehicle in district.fleet:
        if used[vehicle.id] > vehicle.count:
            uses = f"the plan uses {count(used[vehicle.id], 'bus')} of type {vehicle.id}"
            yield Rule.FLEET_SIZE, f"{uses}, and the fleet has {vehicle.count}."
