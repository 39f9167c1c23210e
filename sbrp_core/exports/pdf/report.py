"""What the sheets are written from, worked out once."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from sbrp_core.model.district import District
from sbrp_core.model.figures import BusFigures, bus_figures
from sbrp_core.model.journey import Journey, trace
from sbrp_core.model.leg_times import LegTimes
from sbrp_core.model.places import Kind, Place
from sbrp_core.model.plan import Edge
from sbrp_core.model.result import Result
from sbrp_core.model.wording import clock
from sbrp_core.robust.holding import Robustness, what_holds
from sbrp_core.robust.run import Scenario, SelisRun
from sbrp_core.travel.layout import Layout, layout_of
from sbrp_core.travel.sources import leg_times


class Bus(NamedTuple):
    figures: BusFigures
    journey: Journey

    @property
    def name(self) -> str:
        return self.figures.bus

    @property
    def title(self) -> str:
        return titled("bus", self.name)

    @property
    def legs(self) -> list[tuple[Edge, bool]]:
        """Each edge, and whether students are aboard on it."""
        aboard = (load > 0 for load in (0, *self.journey.loads))
        return list(zip(self.journey.edges, aboard, strict=True))


@dataclass(frozen=True, kw_only=True)
class Report:
    district: District
    result: Result
    run: SelisRun | None
    scenario: Scenario | None
    """The run's scenario that the plan was made for."""
    holds: Robustness | None
    """None unless there are scenarios to compare."""
    slowest: LegTimes
    layout: Layout
    buses: tuple[Bus, ...]

    @property
    def title(self) -> str:
        return self.district.name or "School bus plan"

    def stop_name(self, stop_id: str) -> str:
        return self.name(Place(Kind.STOP, stop_id))

    def school_name(self, school_id: str) -> str:
        return self.name(Place(Kind.SCHOOL, school_id))

    def name(self, place: Place) -> str:
        return self.district.site(place).name or titled(place.kind, place.id)


def report_on(district: District, result: Result, run: SelisRun | None) -> Report:
    scenarios = run.scenarios if run else ()
    scenario = next((s for s in reversed(scenarios) if s.result == result), None)
    slowest = leg_times(district)
    times = slowest.under(scenario.traffic) if scenario else slowest
    routes = [route for route in result.plan.routes if route.calls]
    return Report(
        district=district,
        result=result,
        run=run,
        scenario=scenario,
        holds=what_holds(run) if run and len(scenarios) > 1 else None,
        slowest=slowest,
        layout=layout_of(district),
        buses=tuple(Bus(bus_figures(route, times), trace(route, times)) for route in routes),
    )


def titled(kind: str, name: str) -> str:
    """`Bus 7` from `7`, and no `Bus Bus 7`."""
    return name if name.lower().startswith(kind) else f"{kind.capitalize()} {name}"


def time_of_day(seconds: float | None) -> str:
    """To the second, as in plan.csv: a time rounded to the minute could break a rule."""
    return "–" if seconds is None else clock(seconds)


def minutes(seconds: float) -> str:
    return f"{seconds / 60:,.1f}".removesuffix(".0") + " min" if math.isfinite(seconds) else "–"


def hours(seconds: float) -> str:
    """For driving, which may take minutes or days."""
    if not 3600 <= seconds < math.inf:
        return minutes(seconds)
    whole, rest = divmod(round(seconds / 60), 60)
    return f"{whole:,} h {rest} min"


def money(cost: float) -> str:
    return f"{cost:,.2f}" if math.isfinite(cost) else "–"
