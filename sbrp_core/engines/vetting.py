"""Results that arrive from outside, in a file or from a script, are taken at nobody's word."""

import math
from collections.abc import Iterator

from sbrp_core.engines.publish import publish
from sbrp_core.model.checker import check_plan
from sbrp_core.model.district import District
from sbrp_core.model.leg_times import LegTimes
from sbrp_core.model.places import Kind, Place
from sbrp_core.model.plan import Plan
from sbrp_core.model.result import Result, Status


def objection(plan: Plan, times: LegTimes) -> str | None:
    """The first reason why the plan cannot be handed over, with no full stop."""
    found = (*_oddities(plan, times.district), *check_plan(plan, times))
    return str(found[0]).removesuffix(".") if found else None


def restated(result: Result, times: LegTimes) -> Result:
    """For a plan with no `objection`. Figures that are not its own go, and any proof with them."""
    fresh = publish(result.plan.routes, times, result.engine)
    figures = ("cost", "driving", "longest_ride")
    true = all(math.isclose(getattr(result, f), getattr(fresh, f), abs_tol=1e-6) for f in figures)
    status = Status.OPTIMAL if result.proven and fresh.status == Status.FEASIBLE else fresh.status
    stretched = [[ride.stop_id for ride in each.stretched] for each in (result, fresh)]
    return result if true and result.status == status and stretched[0] == stretched[1] else fresh


def _oddities(plan: Plan, district: District) -> Iterator[str]:
    """What no engine would produce, and the checker therefore takes for granted."""
    if plan.without_stop != len(district.without_stop):
        yield "the students without a stop are miscounted"
    if any(e.students < 0 or Place(Kind.STOP, e.stop_id) not in district for e in plan.unserved):
        yield "the students without a bus are miscounted"
    if len({route.bus for route in plan.routes}) < len(plan.routes):
        yield "two buses share a name"
    for route in plan.routes:
        if any(visit.time is None or not math.isfinite(visit.time) for visit in route.calls):
            yield f"bus {route.bus} has no timetable"
