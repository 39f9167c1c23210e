"""The scenarios of one run of the general method, and what they have in common."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from sbrp_core.interval_lp.program import Data, Program
from sbrp_core.model.arrays import Bools, Floats
from sbrp_core.robust.run import Ending, Role


class Optimum(NamedTuple):
    objective: float
    x: Floats
    basic: Bools
    """Which variables are in the solver's basis. At a degenerate corner, one of them may be 0."""


class Solution(NamedTuple):
    status: Literal["optimal", "infeasible", "unbounded"]
    optimum: Optimum | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class LpScenario:
    number: int
    role: Role
    data: Data
    status: str
    """`optimal`, `infeasible` or `unbounded`."""
    optimum: Optimum | None
    violations: Floats
    """For each row, by how much the previous scenario's optimum breaks it under `data`."""


@dataclass(frozen=True, kw_only=True, eq=False)
class LpRun:
    program: Program
    scenarios: tuple[LpScenario, ...] = ()
    ending: Ending | None = None
    repeats: int | None = None
    """Where a scenario repeated: the number of the one that came back."""

    @property
    def optima(self) -> list[Optimum]:
        return [each.optimum for each in self.scenarios if each.optimum is not None]

    @property
    def objectives(self) -> list[float]:
        """One for each scenario that has an optimum."""
        return [optimum.objective for optimum in self.optima]

    @property
    def ranges(self) -> Floats | None:
        """(24) Each variable's least and greatest value in these scenarios, not in all of them."""
        if not self.optima:
            return None
        values = np.array([optimum.x for optimum in self.optima])
        return np.column_stack([values.min(axis=0), values.max(axis=0)])

    @property
    def always_basic(self) -> Bools:
        """The variables in the basis of every optimum. None is, where there is no optimum."""
        if not self.optima:
            return np.zeros(len(self.program.c), dtype=bool)
        return np.logical_and.reduce([optimum.basic for optimum in self.optima])
