"""Rows that leave the optimum as it is, and let the solver prove it sooner."""

from itertools import combinations, pairwise, product

from pyomo.core import quicksum

from sbrp_core.engines.milp1.network import Network
from sbrp_core.engines.milp1.variables import Rows, Variables


def pay_for_bus(net: Network, v: Variables) -> Rows:
    """A bus that calls anywhere has left its depot."""
    for k in v.buses:
        for i in net.pickups:
            yield v.leaves(i, k) <= v.leaves(net.start, k)


def order_twin_buses(net: Network, v: Variables) -> Rows:
    """Buses of one type are alike, so number them by the lowest pick-up that each serves."""
    for k, twin in pairwise(v.buses):
        if net.buses[k] == net.buses[twin]:
            for i in net.pickups:
                yield v.leaves(i, twin) <= quicksum(v.leaves(h, k) for h in net.pickups if h < i)


def no_short_cycle(net: Network, v: Variables) -> Rows:
    """Among two or three nodes, the buses drive fewer arcs than there are nodes."""
    arcs = set(net.arcs)
    for size in (2, 3):
        for nodes in combinations(net.nodes, size):
            inside = [(i, j) for i in nodes for j in nodes if (i, j) in arcs]
            if len({i for i, _ in inside}) == len({j for _, j in inside}) == size:
                yield quicksum(v.driven(i, j) for i, j in inside) <= size - 1


def fit_in_the_morning(net: Network, v: Variables) -> Rows:
    """What a bus must do between two moments takes no longer than lies between them."""
    window = {i: net.window(i) for i in net.nodes}
    openings = sorted({opens for opens, _ in window.values()})
    closings = sorted({window[i][1] for i in net.copies})
    for first, last in product(openings, closings):
        inside = [(i, j) for i, j in net.arcs if window[i][0] >= first and window[j][1] <= last]
        if inside and first <= last:
            for k in v.buses:
                busy = (net.gap(i, j) * v.x[i, j, k] for i, j in inside if (i, j, k) in v.x)
                yield quicksum(busy) <= (last - first) * v.leaves(net.start, k)
