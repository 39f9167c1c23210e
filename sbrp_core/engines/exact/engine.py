"""The `exact` engine."""

import numpy as np

from sbrp_core.engines.budget import Budget
from sbrp_core.engines.exact.choose import choose
from sbrp_core.engines.exact.extension import Extender
from sbrp_core.engines.exact.master import Partition
from sbrp_core.engines.exact.routes import Routes, TooManyRoutes, list_routes
from sbrp_core.engines.problem import Problem, Routing, Tour


def solve(problem: Problem, budget: Budget, seed: int) -> Routing | None:
    """The proven best routing, or None. Nothing here is random, so `seed` goes unused."""
    try:
        by_type = _routes_by_type(problem, budget)
    except TooManyRoutes:
        return None
    partition = _partition(problem, by_type)
    chosen = choose(partition, budget)
    if chosen is None:
        return None
    ends = np.concatenate([routes.ends for routes in by_type])
    tours = (
        Tour(vehicle, by_type[vehicle].archive.nodes(end))
        for vehicle, end in zip(partition.vehicles[chosen].tolist(), ends[chosen], strict=True)
    )
    return Routing(tuple(tours), proven=True)


def _routes_by_type(problem: Problem, budget: Budget) -> list[Routes]:
    def go_on() -> bool:
        budget.report()
        return budget.remaining > 0

    return [list_routes(Extender(problem, vehicle), go_on) for vehicle in problem.fleet]


def _partition(problem: Problem, by_type: list[Routes]) -> Partition:
    costs = [
        vehicle.fixed_cost + vehicle.cost_per_hour * routes.driving / 3600
        for vehicle, routes in zip(problem.fleet, by_type, strict=True)
    ]
    buses = [min(vehicle.count, len(problem.pickups)) for vehicle in problem.fleet]
    # Students come before cost, so one of them outweighs the dearest plan that there could be.
    dearest = sum(count * cost.max(initial=0) for count, cost in zip(buses, costs, strict=True))
    return Partition(
        sets=np.concatenate([routes.sets for routes in by_type]),
        vehicles=np.repeat(np.arange(len(costs)), [len(cost) for cost in costs]),
        costs=np.concatenate(costs),
        penalties=(dearest + 1) * np.array([pickup.students for pickup in problem.pickups]),
        buses=buses,
    )
