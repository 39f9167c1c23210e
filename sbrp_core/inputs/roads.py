"""An OpenStreetMap extract, as a planner gave it, and the district's part of it."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from sbrp_core.model.arrays import Floats
from sbrp_core.model.district import District
from sbrp_core.model.errors import Fault, InputError
from sbrp_core.model.places import Point
from sbrp_core.model.roads import SEGMENT_COLUMNS, Roads, Use
from sbrp_core.roads.area import Area
from sbrp_core.roads.cache import Arrays, cached

ROAD_ENDINGS = (".pbf", ".osm")
OUT_OF_REACH = 2000.0
"""Metres. If most places are farther than this from a street, the extract is of somewhere else."""
MADE_UP = b'generator="sbrp sample"'
GET_ANOTHER = "Get an .osm.pbf or .osm extract that covers the district."


@dataclass(frozen=True)
class Extract:
    file: str
    content: bytes = field(repr=False)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


def with_roads(
    district: District, extract: Extract, extra_points: Sequence[Point] = ()
) -> District:
    """The district with the streets around its places and `extra_points`, such as homes."""
    if not (district.geographic and district.has_points):
        message = "Streets need a latitude and a longitude for every stop, school and depot."
        raise _refusal(extract, message, "Give lat and lon in every table, or remove this file.")
    sites = [district.site(place).point for place in district.places]
    points = np.array([*sites, *extra_points], dtype=float)
    area, height = Area.around(points), float(district.settings.bus_height_m)
    arrays = cached(("streets", extract.digest, area, height), lambda: _read(extract, area, height))
    roads = Roads(file=extract.file, names=_names(arrays), **_columns(arrays))
    if MADE_UP in extract.content[:200]:
        roads = replace(roads, credit="The streets are made up")
    served = _serving(roads, points.tobytes())
    if served is None:
        message = "The extract has no streets for a bus near most of the district's places."
        raise _refusal(extract, message, f"{GET_ANOTHER} Check that lat and lon are not swapped.")
    return replace(district, roads=served)


def _read(extract: Extract, area: Area, bus_height: float) -> Arrays:
    import osmium  # slow to import, as are SciPy and Shapely below

    from sbrp_core.roads.osm import read_roads

    try:
        roads = read_roads(extract.file, extract.content, area, bus_height)
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError):
        message = "This is not an OpenStreetMap file, or it is damaged or cut short."
        raise _refusal(extract, message, f"{GET_ANOTHER} Unpack a .bz2, .gz or .zip.") from None
    names = np.frombuffer(json.dumps(roads.names).encode(), dtype=np.uint8)
    return {"names": names, **{key: getattr(roads, key) for key in ("points", *SEGMENT_COLUMNS)}}


def _names(arrays: Arrays) -> tuple[str, ...]:
    return tuple(json.loads(arrays["names"].tobytes()))


def _columns(arrays: Arrays) -> dict[str, Any]:
    return {key: array for key, array in arrays.items() if key != "names"}


@lru_cache(maxsize=4)
def _serving(roads: Roads, places: bytes) -> Roads | None:
    """Remembered, since the dashboard builds the district anew when any rule changes."""
    from sbrp_core.roads.connected import connected
    from sbrp_core.roads.snapping import Finder

    points: Floats = np.frombuffer(places).reshape(-1, 2)
    roads = connected(roads, points)
    if not roads.allow(Use.NEW_STOP).any():
        return None
    return roads if np.median(Finder(roads, Use.HALT).nearest(points).gaps) < OUT_OF_REACH else None


def _refusal(extract: Extract, message: str, remedy: str) -> InputError:
    return InputError(Fault(extract.file, None, message, remedy))
