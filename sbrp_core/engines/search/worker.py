"""One thread's search: its solution, the best it has seen, and which pick-ups it finds hard."""

from collections.abc import Sequence

import numpy as np

from sbrp_core.engines.problem import Tour
from sbrp_core.engines.search.chance import seeded
from sbrp_core.engines.search.data import Data
from sbrp_core.engines.search.snapshot import Snapshot, restore
from sbrp_core.engines.search.solution import empty_solution
from sbrp_core.engines.search.steps import Aim, empty_route, fill, take_steps

# In typical legs: the cost of an average leg of the first plan.
_SHEDDING_TEMPERATURE = 0.15
_FIRST_WEIGHT = 4.0
_WEIGHT_GROWTH = 0.007
_HOT, _COLD = 1.0, 0.01


class Worker:
    def __init__(self, data: Data, start: Sequence[Tour], seed: int, stream: int) -> None:
        self._data = data
        self._solution = empty_solution(data)
        self._rng = seeded(seed, stream)
        self._weights = np.zeros(data.pickups)
        self._tried = np.zeros(data.pickups, np.int32)
        self._most_buses = data.pickups
        self._P = np.zeros(40)
        self._P[:15] = 4, 8, 0.5, 30, 0.2, 600, 0.5, 0.02, 1, 0, 4, 4, 2, 2, 1
        self.best = Snapshot.of(start, data, len(self._solution.routes))
        restore(data, self._solution, self.best)
        fill(data, self._solution, self.best, self._rng, self._weights, self._tried, self._P)
        self._leg = self._typical_leg()

    def resume_from(self, snapshot: Snapshot) -> None:
        restore(self._data, self._solution, snapshot)
        if snapshot.rank < self.best.rank:
            self.best = snapshot.copy()

    def begin_shedding(self) -> None:
        self._weights[:] = _FIRST_WEIGHT * self._leg + np.ptp(self._data.vehicles["fixed"])
        self._most_buses = self._data.pickups

    def shed(self, steps: int) -> None:
        """Place the absent pick-ups; whenever none is left, take another bus away."""
        while steps > 0:
            if not self._solution.tally["absent"][0]:
                self._drop_a_bus()
            aim = Aim(_SHEDDING_TEMPERATURE * self._leg, self._most_buses, _WEIGHT_GROWTH * self._leg)
            steps -= self._steps(aim, steps)

    def polish(self, steps: int, progress: float) -> None:
        """Anneal the cost. An absent student weighs ever more, until nothing outweighs one."""
        students = self._data.nodes["students"][: self._data.pickups]
        bus = self._data.vehicles["fixed"].max()
        self._weights[:] = students * (bus + self._leg * 1e6**progress)
        temperature = self._leg * _HOT * (_COLD / _HOT) ** progress
        self._steps(Aim(temperature, self._data.pickups, 0.0), steps)

    def _steps(self, aim: Aim, steps: int) -> int:
        return take_steps(
            self._data, self._solution, self.best, self._rng, self._weights, self._tried, aim, steps, self._P
        )

    def _drop_a_bus(self) -> None:
        routes = self._solution.routes[:-1]
        burden = np.bincount(self._solution.route_of, self._weights, len(routes))
        easiest = int(np.argmin(np.where(routes["size"] > 0, burden, np.inf)))
        empty_route(self._data, self._solution, easiest)
        self._most_buses = int(self._solution.tally["buses"][0])

    def _typical_leg(self) -> float:
        routes = self._solution.routes[:-1]
        routes = routes[routes["size"] > 0]
        rates = self._data.vehicles["rate"]
        seconds = routes["driving"].sum() / max(1, routes["size"].sum() + len(routes))
        return float(max(seconds, 1.0) * rates.mean())
