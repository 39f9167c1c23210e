"""Loads the search ahead of a step so short that loading would use it up."""

from dataclasses import replace

from sbrp_core.engines.budget import Budget
from sbrp_core.engines.choice import run_engine
from sbrp_core.engines.problem import Problem
from sbrp_core.model.district import District
from sbrp_core.model.places import Depot, Point, School, Stop, VehicleType
from sbrp_core.travel.sources import leg_times

_HERE = Point(0, 0)
_BUS = VehicleType(id="bus", count=1, capacity=1, fixed_cost=1, cost_per_hour=1, depot_id="depot")
_SMALLEST = District(
    stops=(Stop(id="stop", students=1, school_id="school", point=_HERE),),
    schools=(School(id="school", earliest=3600, latest=3600, point=_HERE),),
    depots=(Depot(id="depot", point=_HERE),),
    fleet=(_BUS,),
)


class _Silent(Budget):
    """Tells of compiling, but not of a plan that is nobody's."""

    def report(self, *figures: object, **named: object) -> None:
        pass


def load_search(budget: Budget) -> None:
    """Take one step on the smallest district, which imports and, if need be, compiles it all."""
    one_step = _Silent(**vars(replace(budget, iterations=1)))
    run_engine(Problem.of(leg_times(_SMALLEST)), "search", one_step, seed=0)
