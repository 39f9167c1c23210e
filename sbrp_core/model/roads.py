"""A district's streets, as plain arrays."""

import hashlib
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from sbrp_core.model.arrays import Bools, Floats, Ints

SEGMENT_COLUMNS = ("tail", "head", "kind", "uses", "limit_kmh", "name")


class RoadClass(IntEnum):
    """From the largest down. Each class that a bus drives has a setting, such as `trunk_kmh`."""

    MOTORWAY = 0
    TRUNK = 1
    PRIMARY = 2
    SECONDARY = 3
    TERTIARY = 4
    RESIDENTIAL = 5
    SERVICE = 6
    PATH = 7
    RIVER = 8
    """Only drawn, since it explains a route's detours."""


SPEED_SETTINGS = {kind: f"{kind.name.lower()}_kmh" for kind in RoadClass if kind < RoadClass.PATH}


class Use:
    """The bits of `Roads.uses`."""

    FORWARD = 1
    BACKWARD = 2
    DRIVE = FORWARD | BACKWARD
    WALK = 4
    HALT = 8
    """A place beside it is served from it, which is not so of a motorway or a tunnel."""
    NEW_STOP = 16
    """A stop may be put here: it is no bridge, ramp or roundabout either."""
    BUS = DRIVE | HALT | NEW_STOP


@dataclass(frozen=True, eq=False, kw_only=True)
class Roads:
    """Straight segments between nodes. A street's segments follow each other, tail to head.

    In a district, a bus can get from any segment that it may drive to any other.
    """

    file: str
    credit: str = "Map data © OpenStreetMap contributors"
    """What a map must say, by the data's licence."""
    points: Floats
    """Each node's longitude and latitude."""
    names: tuple[str, ...]
    tail: Ints
    head: Ints
    kind: Ints
    uses: Ints
    limit_kmh: Floats
    """Infinite where the map gives none."""
    name: Ints
    """Indexes `names`."""

    def allow(self, use: int) -> Bools:
        """Which segments have any of these bits of `Use`."""
        return (self.uses & use) != 0

    def take(self, segments: Bools | Ints) -> "Roads":
        """These segments alone. The nodes keep their numbers."""
        return replace(self, **{name: getattr(self, name)[segments] for name in SEGMENT_COLUMNS})

    @cached_property
    def digest(self) -> str:
        digest = hashlib.sha256(repr(self.names).encode())
        for column in ("points", *SEGMENT_COLUMNS):
            digest.update(np.ascontiguousarray(getattr(self, column)).tobytes())
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Roads) and (self.file, self.digest) == (other.file, other.digest)

    def __hash__(self) -> int:
        return hash(self.digest)
