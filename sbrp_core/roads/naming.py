"""Names by which a driver and a parent can find a new stop."""

import math
from collections import defaultdict

import numpy as np

from sbrp_core.model.arrays import Floats
from sbrp_core.model.roads import Roads, Use
from sbrp_core.roads.plane import scale_at
from sbrp_core.roads.snapping import Finder

CORNER = 12.0  # metres: this near to a corner is at it
IN_SIGHT = 1000.0  # metres: a corner that is farther is no help
_COMPASS = ("east", "north", "west", "south")

Corner = tuple[int, int]
"""A node, and the name of the street that crosses there."""


def street_names(roads: Roads, points: Floats) -> list[str]:
    """`Oak Street & Mill Lane` or `Oak Street, 80 m north of Mill Lane`, if the map has names."""
    streets = roads.name[Finder(roads, Use.HALT).nearest(points).segment].tolist()
    corners = _corners(roads.take(roads.allow(Use.HALT)))
    return [
        _name(roads, point, roads.names[street], corners[street])
        for point, street in zip(points, streets, strict=True)
    ]


def _corners(roads: Roads) -> dict[int, list[Corner]]:
    """For each street's name, where named streets of other names meet it."""
    meeting = defaultdict(set)
    for ends in (roads.tail, roads.head):
        for node, name in zip(ends.tolist(), roads.name.tolist(), strict=True):
            meeting[node].add(name)
    corners: dict[int, list[Corner]] = defaultdict(list)
    for node, names in meeting.items():
        for street in names:
            corners[street] += [(node, other) for other in names - {street} if roads.names[other]]
    return corners


def _name(roads: Roads, point: Floats, street: str, corners: list[Corner]) -> str:
    if not corners:
        return street
    nodes, crossing = np.array(corners).T
    steps = (point - roads.points[nodes]) * scale_at(point[None])
    nearest = np.argmin(np.hypot(*steps.T))
    (east, north), other = steps[nearest], roads.names[crossing[nearest]]
    metres = math.hypot(east, north)
    if metres > IN_SIGHT:
        return street
    if metres <= CORNER:
        return " & ".join(filter(None, (street, other)))
    side = _COMPASS[round(math.atan2(north, east) / (math.pi / 2)) % 4]
    return ", ".join(filter(None, (street, f"{round(metres, -1):.0f} m {side} of {other}")))
