"""MILP1's variables, and the sums over them that most equations need."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, TypeAlias

from pyomo.core import Binary, ConcreteModel, NonNegativeReals, Var, quicksum

from sbrp_core.engines.milp1.network import Network

Linear: TypeAlias = Any
"""A Pyomo expression, or a plain 0 where a sum has no terms."""
Rows: TypeAlias = Iterator[Any]
"""The constraints of one family."""

INSTANT = 0.1
"""Seconds. A cycle this short could hide in the solver's tolerances."""


class Variables:
    """Declares the variables on a model.

    Only one bus visits a node, so `T` and `l` need no index `k`, and one row of (8), (11) or (12)
    serves for all buses. That is both smaller and tighter than the printed form.
    """

    def __init__(self, model: ConcreteModel, net: Network) -> None:
        self.buses = range(len(net.buses))
        drives = [(i, j, k) for k, bus in enumerate(net.buses) for i, j in net.arcs_of(bus)]
        self.instant_arcs = [
            (i, j) for i, j in net.arcs if net.gap(i, j) + net.least[j, i] < INSTANT
        ]
        """The arcs that lie on a cycle which takes no time."""
        on_instant_cycle = sorted({node for arc in self.instant_arcs for node in arc})

        self.x = model.x = Var(drives, domain=Binary, doc="(14) Bus k drives from i to j.")
        self.T = model.T = Var(net.nodes, doc="When service starts at i.")
        self.l = model.l = Var(
            net.nodes, net.schools, domain=NonNegativeReals, doc="Aboard for school m after i."
        )
        self.alighted = model.alighted = Var(
            net.copies, domain=NonNegativeReals, doc="Alighted in this visit, up to copy i."
        )
        self.position = model.position = Var(
            on_instant_cycle, bounds=(1, 2 * net.n), doc="Orders nodes where times cannot."
        )

        self._out, self._in, self._along = defaultdict(list), defaultdict(list), defaultdict(list)
        for (i, j, k), x in self.x.items():
            self._out[i, k].append(x)
            self._in[j, k].append(x)
            self._along[i, j].append(x)

    def leaves(self, i: int, k: int) -> Linear:
        """1 if bus `k` leaves node `i`."""
        return quicksum(self._out[i, k])

    def enters(self, j: int, k: int) -> Linear:
        """1 if bus `k` enters node `j`."""
        return quicksum(self._in[j, k])

    def visited(self, i: int) -> Linear:
        """1 if any bus leaves node `i`."""
        return quicksum(x for k in self.buses for x in self._out[i, k])

    def driven(self, i: int, j: int) -> Linear:
        """1 if any bus drives from `i` to `j`."""
        return quicksum(self._along[i, j])
