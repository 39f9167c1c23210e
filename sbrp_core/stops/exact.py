"""The fewest stops for a few hundred students, by integer programming.

The program is a plain set cover, which is quick, and knows nothing of the cap. Where its stops
leave a crowd without room, it is told how many stops that crowd needs, and solved again.
"""

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import csr_array

from sbrp_core.model.arrays import Bools, Ints
from sbrp_core.stops.greedy import greedy_cover
from sbrp_core.stops.grouping import Grouping
from sbrp_core.stops.seating import crowds, seat

# Effort is counted, never timed, so that the same list gives the same stops on a busy computer.
_ROUNDS = 5
_NODES = 20


def fewer_stops(walks: csr_array, cap: int, than: int) -> Grouping | None:
    """The fewest stops that the effort allows, or None unless they are fewer `than` so many."""
    if walks.shape[0] > cap * (than - 1):
        return None
    sites = _useful_sites(walks)
    walks = walks[:, sites]
    reach = walks.toarray() > 0
    rows = [*reach[_maximal(~reach)], np.ones(len(sites), dtype=bool)]
    needs = [*[1] * (len(rows) - 1), -(-len(reach) // cap)]
    best = None
    for _ in range(_ROUNDS):
        opened = _cheapest_cover(np.array(rows), needs)
        if opened is None or len(opened) >= than:
            break
        stop_of = seat(walks[:, opened], np.full(len(opened), cap))
        found = _completed(walks, opened, stop_of, cap)
        if len(found.sites) < than:
            best, than = Grouping(sites[found.sites], found.stop_of), len(found.sites)
        if than <= len(opened):
            break
        for crowd in crowds(walks[:, opened], stop_of):
            rows.append(reach[crowd].any(axis=0))
            needs.append(-(-len(crowd) // cap))
    return best


def _useful_sites(walks: csr_array) -> Ints:
    """A site is of no use if another serves all of its students."""
    sites = np.unique(walks.indices)
    return sites[_maximal(walks[:, sites].toarray().T > 0)]


def _maximal(sets: Bools) -> Ints:
    """The rows that no other row contains. Of equal rows, the first."""
    packed = np.ascontiguousarray(np.packbits(sets, axis=1))
    _, distinct = np.unique(packed.view(f"V{packed.shape[1]}"), return_index=True)
    sizes = sets[distinct].sum(axis=1)
    largest_first = distinct[np.argsort(-sizes, kind="stable")]
    kept = np.empty(0, dtype=int)
    for batch in np.array_split(largest_first, 1 + len(distinct) // 256):
        rivals = np.concatenate([kept, batch])
        outside = sets[batch].astype(np.float32) @ (~sets[rivals]).astype(np.float32).T
        kept = np.concatenate([kept, batch[(outside == 0).sum(axis=1) == 1]])  # itself alone
    return np.sort(kept)


def _cheapest_cover(rows: Bools, needs: list[int]) -> Ints | None:
    """The fewest columns, repeats allowed, of which each row has as many as it needs."""
    ones = np.ones(rows.shape[1])
    answer = milp(
        ones,
        integrality=ones,
        constraints=LinearConstraint(csr_array(rows, dtype=float), lb=needs),
        options={"node_limit": _NODES},
    )
    if answer.x is None:
        return None
    return np.repeat(np.arange(len(ones)), np.round(answer.x).astype(int))


def _completed(walks: csr_array, sites: Ints, stop_of: Ints, cap: int) -> Grouping:
    """With more stops, for those who found no room."""
    left_out = np.flatnonzero(stop_of < 0)
    more = greedy_cover(walks[left_out], cap)
    stop_of = stop_of.copy()
    stop_of[left_out] = len(sites) + more.stop_of
    return Grouping(np.concatenate([sites, more.sites]), stop_of).without_empty_stops()
