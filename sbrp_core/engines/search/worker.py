"""One thread's search: its solution, the best it has seen, and which pick-ups it finds hard."""

from collections.abc import Sequence

import numpy as np

from sbrp_core.engines.problem import Tour
from sbrp_core.engines.search.data import Data
from sbrp_core.engines.search.memory import Memory
from sbrp_core.engines.search.snapshot import Snapshot, restore
from sbrp_core.engines.search.solution import empty_solution
from sbrp_core.engines.search.steps import Aim, empty_route, fill, take_steps

# In typical legs: the cost of an average leg of the first plan.
_SHEDDING_TEMPERATURE = 0.5
_FIRST_WEIGHT = 10.0
_WEIGHT_GROWTH = 0.04
_HOT, _COLD = 1.0, 0.01
_LAST_WEIGHT = 1e6

_NEVER_EARLY = -1


class Worker:
    """Begins with a complete plan: the start's tours, repaired and filled up."""

    def __init__(self, data: Data, start: Sequence[Tour], seed: int, stream: int) -> None:
        self._data = data
        self._solution = empty_solution(data)
        slots = len(self._solution.routes)
        self._memory = Memory.blank(data.pickups, slots, seed, stream)
        self.best = Snapshot.of(start, data, slots)
        restore(data, self._solution, self.best)
        fill(data, self._solution, self._memory, self.best)

        self._leg = self._typical_leg()
        self._stranded = self._count_stranded()
        self._most_buses = data.pickups
        self._memory.weights[:] = _FIRST_WEIGHT * self._leg + np.ptp(data.vehicles["fixed"])

    @property
    def can_shed(self) -> bool:
        """Whether there is a pick-up still to place, or a bus whose loss would save money."""
        if self._tally("absent") > self._stranded:
            return True
        return self._tally("buses") > 1 and self._data.vehicles["fixed"].max() > self._leg

    def resume_from(self, snapshot: Snapshot) -> None:
        restore(self._data, self._solution, snapshot)
        self._most_buses = self._data.pickups
        if snapshot.rank < self.best.rank:
            self.best = snapshot.copy()

    def shed(self, steps: int) -> None:
        """Place the absent pick-ups; whenever none is left, take another bus away."""
        temperature, growth = _SHEDDING_TEMPERATURE * self._leg, _WEIGHT_GROWTH * self._leg
        while steps > 0 and self.can_shed:
            if self._tally("absent") <= self._stranded:
                self.drop_a_bus()
            aim = Aim(temperature, self._most_buses, growth, self._stranded)
            steps -= self._take(steps, aim)

    def polish(self, steps: int, progress: float) -> None:
        """Anneal the cost. An absent student weighs ever more, until nothing outweighs one."""
        students = self._data.nodes["students"][: self._data.pickups]
        bus = self._data.vehicles["fixed"].max() + self._data.student_toll * students.sum()
        self._memory.weights[:] = students * (bus + self._leg * _LAST_WEIGHT**progress)
        temperature = self._leg * _HOT * (_COLD / _HOT) ** progress
        self._take(steps, Aim(temperature, self._data.pickups, 0.0, _NEVER_EARLY))

    def _take(self, steps: int, aim: Aim) -> int:
        return take_steps(self._data, self._solution, self._memory, self.best, aim, steps)

    def _tally(self, field: str) -> int:
        return int(self._solution.tally[field][0])

    def drop_a_bus(self) -> None:
        """The one whose pick-ups have been easiest to place."""
        routes, route_of = self._solution.routes[:-1], self._solution.route_of
        placed = route_of >= 0
        burden = np.bincount(route_of[placed], self._memory.weights[placed], len(routes))
        easiest = int(np.argmin(np.where(routes["size"] > 0, burden, np.inf)))
        empty_route(self._data, self._solution, easiest)
        self._most_buses = self._tally("buses")

    def _count_stranded(self) -> int:
        """The pick-ups left out beside a free bus: a leg is missing, and shedding cannot wait."""
        vehicles = self._data.vehicles
        seats = vehicles["capacity"][self._solution.in_use < vehicles["buses"]].max(initial=0)
        absent = self._solution.absent[: self._tally("absent")]
        return int((self._data.nodes["students"][absent] <= seats).sum())

    def _typical_leg(self) -> float:
        routes = self._solution.routes[:-1]
        routes = routes[routes["size"] > 0]
        seconds = routes["driving"].sum() / max(1, routes["size"].sum() + len(routes))
        return float(max(seconds, 1.0) * self._data.vehicles["rate"].mean())
