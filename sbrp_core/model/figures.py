"""The figures that describe one bus's morning."""

from collections.abc import Iterable
from dataclasses import dataclass

from sbrp_core.model.journey import Journey, trace
from sbrp_core.model.leg_times import LegTimes
from sbrp_core.model.places import Kind
from sbrp_core.model.plan import Route


@dataclass(frozen=True, kw_only=True)
class BusFigures:
    """Times are in seconds. `leaves` and `returns` are None for a route with no timetable."""

    bus: str
    vehicle_type: str
    seats: int
    students: int
    stops: int
    """Different stops: one that the bus calls at twice counts once."""
    peak_load: int
    schools: tuple[str, ...]
    """Their ids, each once, in the order of first arrival."""
    leaves: float | None
    returns: float | None
    driving: float
    longest_ride: float
    cost: float


def bus_figures(route: Route, times: LegTimes) -> BusFigures:
    """Driving and cost follow `times`. Rides follow the route's timetable, if it has one."""
    vehicle = times.district.vehicle_type(route.vehicle_type)
    journey = trace(route, times)
    calls = journey.calls
    driving = journey.driving if calls else 0.0
    return BusFigures(
        bus=route.bus,
        vehicle_type=route.vehicle_type,
        seats=vehicle.capacity,
        students=route.students,
        stops=len({call.place_id for call in calls if call.kind == Kind.STOP}),
        peak_load=max(journey.loads, default=0),
        schools=tuple(dict.fromkeys(call.place_id for call in calls if call.kind == Kind.SCHOOL)),
        leaves=route.visits[0].time if calls else None,
        returns=route.visits[-1].time if calls else None,
        driving=driving,
        longest_ride=_longest_ride(journey),
        cost=vehicle.cost(driving) if calls else 0.0,
    )


def cost_of(routes: Iterable[Route], times: LegTimes) -> float:
    """What these buses cost together under `times`."""
    return sum(bus_figures(route, times).cost for route in routes)


def _longest_ride(journey: Journey) -> float:
    clock = [call.time for call in journey.calls if call.time is not None]
    if len(clock) < len(journey.calls):  # the ride of a bus that never waits
        return max((sum(journey.gaps[r.board : r.alight]) for r in journey.rides), default=0.0)
    return max((clock[ride.alight] - clock[ride.board] for ride in journey.rides), default=0.0)
