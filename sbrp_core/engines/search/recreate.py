"""Recreate: put the absent pick-ups back, one at a time, each where it costs least."""

import numpy as np

from sbrp_core.engines.search.chance import below, uniform
from sbrp_core.engines.search.data import NOWHERE, Data
from sbrp_core.engines.search.insertion import Insertion, improve_on_route
from sbrp_core.engines.search.jit import hot, kernel
from sbrp_core.engines.search.route import evaluate, put_after
from sbrp_core.engines.search.solution import Solution, adopt_trial
from sbrp_core.engines.search.vehicles import cheapest_vehicle, most_free_seats
from sbrp_core.model.arrays import Floats, Ints


@kernel
def recreate(
    data: Data, solution: Solution, rng: Ints, weights: Floats, tried: Ints, most_buses: int, ceiling: float, P: Floats
) -> float:
    """Returns the cost plus the weights of those left out, giving up once that passes `ceiling`."""
    tally = solution.tally[0]
    waiting, tally.absent = tally.absent, 0
    _sort(data, solution.absent, waiting, rng, weights, P)
    penalty = 0.0
    for at in range(waiting):
        pickup = solution.absent[at]
        if not place_pickup(data, solution, rng, pickup, most_buses, tried[pickup] != 0, P):
            solution.absent[tally.absent] = pickup
            tally.absent += 1
            penalty += weights[pickup]
        if tally.cost + penalty > ceiling:
            return np.inf
    return tally.cost + penalty


@kernel
def place_pickup(
    data: Data, solution: Solution, rng: Ints, pickup: int, most_buses: int, touched_only: bool, P: Floats
) -> bool:
    tally = solution.tally[0]
    best = Insertion(np.inf, NOWHERE, NOWHERE, 0, 0)
    if tally.buses < most_buses:
        best = _on_a_new_bus(data, solution, pickup)
    alone = best
    seats = most_free_seats(data, solution)
    for at in range(tally.touched + (0 if touched_only else tally.slots)):
        index = solution.touched[at] if at < tally.touched else at - tally.touched
        if at < tally.touched or not solution.routes[index].saved:
            best = improve_on_route(data, solution, rng, pickup, index, seats, best)
    P[30] += 1
    if best.route == NOWHERE:
        P[31] += 1
    return _apply(data, solution, pickup, best) or _apply(data, solution, pickup, alone)


@hot
def _on_a_new_bus(data: Data, solution: Solution, pickup: int) -> Insertion:
    node = data.nodes[pickup]
    school = data.nodes[node.school].place
    direct = float(data.times[node.place, school])
    vehicle, cost = cheapest_vehicle(data, solution, NOWHERE, node.students, node.place, school, direct)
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


@kernel
def _sort(data: Data, pickups: Ints, count: int, rng: Ints, weights: Floats, P: Floats) -> None:
    """Shuffle, then order by a rule drawn at random: those hardest to place go first."""
    for at in range(count - 1, 0, -1):
        other = below(rng, at + 1)
        pickups[at], pickups[other] = pickups[other], pickups[at]
    draw, rule = uniform(rng) * (P[10] + P[11] + P[12] + P[13] + P[14]), 0
    while draw > P[10 + rule]:
        draw -= P[10 + rule]
        rule += 1
    for at in range(1, count if rule else 0):
        pickup, key = pickups[at], _difficulty(data, pickups[at], rule, weights)
        while at and _difficulty(data, pickups[at - 1], rule, weights) < key:
            pickups[at] = pickups[at - 1]
            at -= 1
        pickups[at] = pickup


@hot
def _difficulty(data: Data, pickup: int, rule: int, weights: Floats) -> float:
    node = data.nodes[pickup]
    if rule == 1:
        return float(node.students)
    if rule == 2:
        return float(data.times_into[data.nodes[node.school].place, node.place])
    if rule == 3:
        return weights[pickup]
    return -float(data.times_into[data.nodes[node.school].place, node.place])
