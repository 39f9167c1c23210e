"""Which students share a stop, and where it is."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from sbrp_core.model.arrays import Ints


class Grouping(NamedTuple):
    sites: Ints
    """The site of each stop. Two stops share one where a crowd can reach no other."""
    stop_of: Ints
    """The stop of each student."""

    def without_empty_stops(self) -> "Grouping":
        used, stop_of = np.unique(self.stop_of, return_inverse=True)
        return Grouping(self.sites[used], stop_of)

    def students_at(self, stops: Ints) -> Ints:
        return np.flatnonzero(np.isin(self.stop_of, stops))

    def loads(self) -> Ints:
        return np.bincount(self.stop_of, minlength=len(self.sites))


def entries(matrix: csr_array, row: int) -> Ints:
    """The columns that have an entry in this row."""
    return matrix.indices[matrix.indptr[row] : matrix.indptr[row + 1]]
