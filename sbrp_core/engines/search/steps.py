"""The search's inner loop: ruin, recreate, and keep the result or go back."""

import math
from typing import NamedTuple

import numpy as np

from sbrp_core.engines.search.chance import below, uniform
from sbrp_core.engines.search.data import NOWHERE, Data
from sbrp_core.engines.search.jit import entry, hot, kernel
from sbrp_core.engines.search.recreate import recreate
from sbrp_core.engines.search.snapshot import Snapshot, keep_if_best
from sbrp_core.engines.search.solution import Solution, commit, roll_back
from sbrp_core.engines.search.string_removal import remove_strings, remove_visits
from sbrp_core.engines.search.tail_exchange import exchange_tails
from sbrp_core.engines.search.vehicles import refit_touched, swap_vehicle
from sbrp_core.model.arrays import Floats, Ints


class Aim(NamedTuple):
    temperature: float
    most_buses: int
    growth: float


@entry
def fill(data: Data, solution: Solution, best: Snapshot, rng: Ints, weights: Floats, tried: Ints, P: Floats) -> None:
    recreate(data, solution, rng, weights, tried, data.pickups, np.inf, P)
    commit(solution)
    keep_if_best(data, solution, best)


@entry
def empty_route(data: Data, solution: Solution, index: int) -> None:
    remove_visits(data, solution, index, 1, solution.routes[index].size + 1)
    commit(solution)


@entry
def take_steps(
    data: Data, solution: Solution, best: Snapshot, rng: Ints, weights: Floats, tried: Ints, aim: Aim, steps: int, P: Floats
) -> int:
    tally = solution.tally[0]
    for step in range(steps):
        if aim.growth and tally.absent == 0:
            return step
        penalty = 0.0
        local = uniform(rng) > P[7]
        for pickup in solution.absent[: tally.absent]:
            weights[pickup] += aim.growth
            penalty += weights[pickup]
            tried[pickup] = local
        ceiling = tally.cost + penalty - aim.temperature * math.log(1 - uniform(rng))
        _ruin(data, solution, rng, P)
        value = recreate(data, solution, rng, weights, tried, aim.most_buses, ceiling, P)
        for pickup in solution.old_absent[: solution.old_tally[0].absent]:
            tried[pickup] = 0
        if value <= ceiling:
            P[32] += 1
            if len(data.vehicles) > 1:
                refit_touched(data, solution)
            commit(solution)
            keep_if_best(data, solution, best)
        else:
            roll_back(solution)
    return steps


@hot
def _ruin(data: Data, solution: Solution, rng: Ints, P: Floats) -> None:
    centre = below(rng, data.pickups)
    if solution.tally[0].absent and uniform(rng) < P[2]:
        centre = solution.absent[below(rng, solution.tally[0].absent)]
        centre = data.neighbours[centre, int(uniform(rng) ** P[8] * min(P[3], data.neighbours.shape[1]))]
    if solution.route_of[centre] != NOWHERE:
        if uniform(rng) < P[4]:
            if exchange_tails(data, solution, rng, centre, P[5]) and uniform(rng) < P[6]:
                return
        elif len(data.vehicles) > 1 and uniform(rng) < 0.05:
            swap_vehicle(data, solution, rng, solution.route_of[centre])
    remove_strings(data, solution, rng, centre, P)
