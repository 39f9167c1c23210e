"""A plan: which bus goes where and when, and who is left without one."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from sbrp_core.model.places import Kind, Place


class Edge(NamedTuple):
    """A leg from one place to another, whichever bus drives it."""

    origin: Place
    destination: Place


@dataclass(frozen=True)
class Visit:
    """`students` board at a stop or alight at a school. `time` is when that starts."""

    kind: Kind
    place_id: str
    students: int = 0
    time: float | None = None

    @property
    def place(self) -> Place:
        return Place(self.kind, self.place_id)


@dataclass(frozen=True)
class Route:
    """One bus's morning. The first and the last visit are its depots."""

    bus: str
    vehicle_type: str
    visits: tuple[Visit, ...]

    @property
    def calls(self) -> tuple[Visit, ...]:
        """The visits to stops and schools."""
        return tuple(visit for visit in self.visits if visit.kind != Kind.DEPOT)

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        """The legs driven, in order. Two parts of a split stop have no leg between them."""
        legs = pairwise(visit.place for visit in self.visits)
        return tuple(Edge(a, b) for a, b in legs if a != b)

    @property
    def students(self) -> int:
        return sum(visit.students for visit in self.visits if visit.kind == Kind.STOP)


@dataclass(frozen=True)
class Unserved:
    """Students of one stop whom no bus carries, and what a planner can do about it."""

    stop_id: str
    students: int
    reason: str


@dataclass(frozen=True)
class Plan:
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...] = ()
    without_stop: int = 0
    """Students for whom no stop could be made. The district has the reasons."""

    @cached_property
    def edges(self) -> frozenset[Edge]:
        return frozenset(edge for route in self.routes for edge in route.edges)

    @property
    def students_routed(self) -> int:
        return sum(route.students for route in self.routes)

    @property
    def students_unserved(self) -> int:
        return sum(entry.students for entry in self.unserved) + self.without_stop
