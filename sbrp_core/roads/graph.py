"""Streets as SciPy's sparse graphs, with no node that only marks a bend."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from sbrp_core.model.arrays import Bools, Floats, Ints
from sbrp_core.model.roads import Roads

BLOCK_CELLS = 4_000_000
"""Dijkstra's rows are as long as the graph is large, so only this many cells are held at once."""


class Links(NamedTuple):
    """Runs of segments from one junction to the next."""

    first: Ints
    last: Ints
    tail: Ints
    head: Ints

    def total(self, by_segment: Floats) -> Floats:
        return np.add.reduceat(by_segment, self.first)


def degrees(roads: Roads) -> Ints:
    """How many segments meet at each node."""
    return np.bincount(np.concatenate([roads.tail, roads.head]), minlength=len(roads.points))


def links_of(roads: Roads, kept: Ints) -> Links:
    """A link also ends at each `kept` node, and where the street's class or uses change."""
    ends_link = degrees(roads) != 2
    ends_link[kept] = True
    return runs_of(roads, ends_link[roads.tail[1:]] | (roads.uses[1:] != roads.uses[:-1]))


def runs_of(roads: Roads, breaks: Bools) -> Links:
    """Segments of one class that follow each other. `breaks` parts a segment from the next."""
    breaks = breaks | (roads.tail[1:] != roads.head[:-1]) | (roads.kind[1:] != roads.kind[:-1])
    first = np.flatnonzero(np.append(True, breaks))
    last = np.append(first[1:], len(roads.tail)) - 1
    return Links(first, last, roads.tail[first], roads.head[last])


def graph_of(tail: Ints, head: Ints, cost: Floats, size: int) -> tuple[csr_array, Ints]:
    """The graph, and the arc behind each of its entries.

    Of parallel arcs it keeps the cheapest, where SciPy would add them up.
    """
    order = np.lexsort((cost, head, tail))
    arcs = order[np.unique(tail[order].astype(np.int64) * size + head[order], return_index=True)[1]]
    starts = np.searchsorted(tail[arcs], np.arange(size + 1)).astype(np.int32)
    entries = (cost[arcs].astype(float), head[arcs].astype(np.int32), starts)
    return csr_array(entries, shape=(size, size)), arcs


def distances(
    graph: csr_array, sources: Ints, targets: Ints, limit: float = np.inf
) -> Iterator[tuple[slice, Floats]]:
    """The matrix from sources to targets, some rows at a time."""
    step = max(1, BLOCK_CELLS // graph.shape[0])
    for start in range(0, len(sources), step):
        rows = slice(start, start + step)
        yield rows, dijkstra(graph, indices=sources[rows], limit=limit)[:, targets]
