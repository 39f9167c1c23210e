"""The part of the world whose streets a district may need."""

from typing import NamedTuple

import numpy as np

from sbrp_core.model.arrays import Bools, Floats
from sbrp_core.roads.plane import scale_at

MARGIN = 5000.0  # metres: room for a detour over the next bridge, or round by the motorway
GRID = 0.02  # degrees: moving a stop a little leaves the area, and so the cache, as it was


class Area(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, points: Floats) -> "Area":
        margin = np.maximum(MARGIN / scale_at(points), np.ptp(points, axis=0) / 4)
        least = np.floor((points.min(axis=0) - margin) / GRID) * GRID
        most = np.ceil((points.max(axis=0) + margin) / GRID) * GRID
        return cls(*least.tolist(), *most.tolist())

    def holds(self, points: Floats) -> Bools:
        """False for a point that is NaN."""
        return np.all((points >= self[:2]) & (points <= self[2:]), axis=1)

    def degrees_from(self, lon: float, lat: float) -> float:
        return max(self.west - lon, lon - self.east, self.south - lat, lat - self.north, 0)
