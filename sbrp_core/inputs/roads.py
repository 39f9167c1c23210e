"""An OpenStreetMap extract, as a planner gave it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from sbrp_core.model.district import District
from sbrp_core.model.errors import Fault, InputError
from sbrp_core.model.places import Point


@dataclass(frozen=True)
class Extract:
    file: str
    content: bytes = field(repr=False)


def with_roads(
    district: District, extract: Extract, extra_points: Sequence[Point] = ()
) -> District:
    raise InputError(Fault(extract.file, None, "Roads cannot be read yet.", "Remove the file."))
