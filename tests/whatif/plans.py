"""Plans written in a line."""

from sbrp_core.travel.sources import leg_times
from sbrp_core.whatif.routes import plan_of, timetabled
from tests.builders import route


def timed_plan(district, **calls):
    """From each bus's name and calls, such as `North="p q A"`."""
    times = leg_times(district)
    return plan_of(
        [timetabled(route(district, c, bus), times) for bus, c in calls.items()], district
    )


def calls_of(plan):
    return {r.bus: " ".join(call.place_id for call in r.calls) for r in plan.routes}


def buses_of(plan):
    return {c.place_id: r.bus for r in plan.routes for c in r.calls if c.kind == "stop"}
