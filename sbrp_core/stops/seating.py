"""Given the stops, who goes to which: with room for all, and then with the least walking."""

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import block_array, csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components, maximum_flow

from sbrp_core.model.arrays import Ints


def seat(walks: csr_array, room: Ints) -> Ints:
    """A stop for as many students as there can be, and -1 for the rest. Columns are stops."""
    students, stops = walks.shape
    source, sink = students + stops, students + stops + 1
    who, where = walks.nonzero()
    tails = np.concatenate([np.full(students, source), who, students + np.arange(stops)])
    heads = np.concatenate([np.arange(students), students + where, np.full(stops, sink)])
    capacities = np.concatenate([np.ones(students + len(who)), room]).astype(np.int32)
    arcs = tails.astype(np.int32), heads.astype(np.int32)
    network = csr_array((capacities, arcs), shape=(sink + 1, sink + 1))
    flow = maximum_flow(network, source, sink).flow[:students, students:source]
    stop_of = np.full(students, -1)
    seated, at = (flow > 0).nonzero()
    stop_of[seated] = at
    return stop_of


def crowds(walks: csr_array, stop_of: Ints) -> list[Ints]:
    """Groups of students who outnumber the room at all the stops that they can reach.

    `stop_of` is from `seat`. A crowd is whoever has no stop, and whoever could give way to them.
    """
    students, stops = walks.shape
    seated = np.flatnonzero(stop_of >= 0)
    holds = csr_array((np.ones(len(seated)), (stop_of[seated], seated)), shape=(stops, students))
    left_out = csr_array((stop_of < 0)[None, :])
    graph = block_array(
        [[None, walks, None], [holds, None, None], [left_out, None, csr_array((1, 1))]],
        format="csr",
    )
    found = breadth_first_order(graph, students + stops, return_predecessors=False)[1:]
    _, crowd_of = connected_components(graph[found][:, found], directed=False)
    return [found[(crowd_of == crowd) & (found < students)] for crowd in np.unique(crowd_of)]


def seat_nearby(walks: csr_array, cap: int) -> Ints:
    """The stop of each student that makes for the least walking in all. There must be room."""
    metres = walks.toarray()
    seats = np.repeat(np.arange(metres.shape[1]), np.count_nonzero(metres, axis=0).clip(max=cap))
    _, taken = linear_sum_assignment(np.where(metres > 0, metres, np.inf)[:, seats])
    return seats[taken]
