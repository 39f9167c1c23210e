"""Streets as lines to draw, with no more points than the eye can tell apart."""

from typing import NamedTuple

import numpy as np
import shapely

from sbrp_core.model.arrays import Floats
from sbrp_core.model.roads import RoadClass, Roads, Use
from sbrp_core.roads.graph import runs_of
from sbrp_core.roads.plane import METRES_PER_DEGREE

FINEST = 2 / METRES_PER_DEGREE  # degrees that a drawn line may stray from its street
ROUGH = 5  # times as far
_ESSENTIAL_FIRST = (RoadClass.RIVER, *(kind for kind in RoadClass if kind < RoadClass.PATH))


class Stroke(NamedTuple):
    """Lines of one class of road."""

    kind: RoadClass
    lines: list[Floats]


class Backdrop:
    """The rivers, and the streets that a bus can drive."""

    def __init__(self, roads: Roads) -> None:
        roads = roads.take(roads.allow(Use.DRIVE) | (roads.kind == RoadClass.RIVER))
        runs = runs_of(roads, np.zeros(len(roads.tail) - 1, dtype=bool))
        nodes = np.insert(roads.head, runs.first, runs.tail)
        line_of = np.repeat(np.arange(len(runs.first)), runs.last - runs.first + 2)
        self._tree = shapely.STRtree(shapely.linestrings(roads.points[nodes], indices=line_of))
        self._kinds = roads.kind[runs.first]

    def strokes(self, corners: Floats, most_points: int, tolerance: float = FINEST) -> list[Stroke]:
        """What crosses the box around `corners`, to be drawn in order.

        Where that is too much, the smallest classes of road are drawn roughly, or left out.
        """
        found = np.sort(self._tree.query(shapely.box(*corners.min(axis=0), *corners.max(axis=0))))
        strokes = []
        for kind in _ESSENTIAL_FIRST:
            whole = self._tree.geometries[found[self._kinds[found] == kind]]
            lines = shapely.simplify(whole, tolerance, preserve_topology=False)
            if shapely.count_coordinates(lines) > most_points:
                lines = shapely.simplify(lines, ROUGH * tolerance, preserve_topology=False)
            sizes = shapely.get_num_coordinates(lines)
            if (most_points := most_points - sizes.sum()) < 0:
                break
            if len(lines):
                points = shapely.get_coordinates(lines)
                strokes.append(Stroke(kind, np.split(points, sizes.cumsum()[:-1])))
        return sorted(strokes, key=lambda stroke: -stroke.kind)


def simplified(line: Floats) -> Floats:
    return shapely.get_coordinates(
        shapely.simplify(shapely.linestrings(line), FINEST, preserve_topology=False)
    )
