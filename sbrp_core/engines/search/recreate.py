"""Recreate: put the absent pick-ups back, one at a time, each where it costs least."""

import numpy as np

from sbrp_core.engines.search.data import NOWHERE, Data
from sbrp_core.engines.search.insertion import Insertion, improve_on_route
from sbrp_core.engines.search.jit import hot, kernel
from sbrp_core.engines.search.memory import Memory, begin_pass, is_new_to_pass
from sbrp_core.engines.search.ordering import put_in_order
from sbrp_core.engines.search.route import evaluate, put_after
from sbrp_core.engines.search.solution import Solution, adopt_trial
from sbrp_core.engines.search.vehicles import cheapest_vehicle, most_free_seats
from sbrp_core.model.arrays import Ints

_NEARBY = 8  # the neighbours whose routes are tried first


@kernel
def recreate(
    data: Data, solution: Solution, memory: Memory, most_buses: int, thorough: bool, ceiling: float
) -> float:
    """Returns the cost plus the weights of those left out, giving up once that passes `ceiling`."""
    tally = solution.tally[0]
    waiting, tally.absent = solution.absent[: tally.absent], 0
    put_in_order(data, memory, waiting)
    penalty = 0.0
    for pickup in waiting:
        alone = _on_a_new_bus(data, solution, pickup, most_buses)
        best = _cheapest(data, solution, memory, pickup, thorough, alone)
        if not (_apply(data, solution, pickup, best) or _apply(data, solution, pickup, alone)):
            solution.absent[tally.absent] = pickup
            tally.absent += 1
            penalty += memory.weights[pickup]
        if tally.cost + penalty > ceiling:
            return np.inf
    return tally.cost + penalty


@hot
def _cheapest(
    data: Data, solution: Solution, memory: Memory, pickup: int, thorough: bool, best: Insertion
) -> Insertion:
    """Look on the changed routes, then on those nearby, and failing that on all.

    A pick-up that was refused before this step can fit only where something changed.
    """
    tally, settled = solution.tally[0], memory.refused[pickup] and not thorough
    begin_pass(memory)
    listed = 0
    for index in solution.touched[: tally.touched]:
        listed = _list(memory, listed, index)
    for neighbour in data.neighbours[pickup, : 0 if settled else _NEARBY]:
        listed = _list(memory, listed, solution.route_of[neighbour])
    best = _cheapest_on(data, solution, memory, pickup, memory.shortlist[:listed], best)
    if settled or (best.route != NOWHERE and not thorough):
        return best
    listed = 0
    for index in range(tally.slots):
        listed = _list(memory, listed, index)
    return _cheapest_on(data, solution, memory, pickup, memory.shortlist[:listed], best)


@hot
def _list(memory: Memory, listed: int, index: int) -> int:
    """Add a route to the shortlist, once a pass. Returns the list's new length."""
    if index == NOWHERE or not is_new_to_pass(memory, index):
        return listed
    memory.shortlist[listed] = index
    return listed + 1


@kernel
def _cheapest_on(
    data: Data, solution: Solution, memory: Memory, pickup: int, routes: Ints, best: Insertion
) -> Insertion:
    seats = most_free_seats(data, solution)
    for index in routes:
        best = improve_on_route(data, solution, memory.rng, pickup, index, seats, best)
    return best


@hot
def _on_a_new_bus(data: Data, solution: Solution, pickup: int, most_buses: int) -> Insertion:
    if solution.tally[0].buses >= most_buses:
        return Insertion(np.inf, NOWHERE, NOWHERE, 0, 0)
    node = data.nodes[pickup]
    school = data.nodes[node.school].place
    direct = float(data.times[node.place, school])
    vehicle, cost = cheapest_vehicle(
        data, solution, NOWHERE, node.students, node.place, school, direct
    )
    if vehicle == NOWHERE:
        return Insertion(np.inf, NOWHERE, NOWHERE, 0, 0)
    index = node.home
    if index == NOWHERE or solution.routes[index].size:
        index = 0
        while solution.routes[index].size:
            index += 1
    if node.home != NOWHERE and node.home != index:
        cost += data.student_toll * node.students
    return Insertion(cost, index, vehicle, 0, 0)


@kernel
def _apply(data: Data, solution: Solution, pickup: int, insertion: Insertion) -> bool:
    """Make the insertion, if the full check of the route agrees with the quick ones."""
    if insertion.route == NOWHERE:
        return False
    trial, visits = solution.routes[-1], solution.visits[-1]
    trial.size, trial.vehicle = solution.routes[insertion.route].size, insertion.vehicle
    for at in range(1, trial.size + 1):
        visits[at].node = solution.visits[insertion.route, at].node
    if insertion.school_after != NOWHERE:
        put_after(trial, visits, insertion.school_after, data.nodes[pickup].school)
    put_after(trial, visits, insertion.after, pickup)
    if not evaluate(data, trial, visits, insertion.route):
        return False
    adopt_trial(solution, insertion.route)
    solution.route_of[pickup] = insertion.route
    return True
