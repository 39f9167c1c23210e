"""The quickest way between places through any others: a bound that needs no triangle inequality."""

import numpy as np

from sbrp_core.model.arrays import Floats


def shortest_times(matrix: Floats) -> Floats:
    """Floyd and Warshall's closure. SciPy's would take a leg of zero seconds for a missing one."""
    shortest = np.array(matrix, dtype=float)
    for via in range(len(shortest)):
        np.minimum(shortest, shortest[:, via, None] + shortest[None, via, :], out=shortest)
    return shortest
