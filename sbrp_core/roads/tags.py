"""What OpenStreetMap's tags mean for a school bus, and for a child on foot."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from sbrp_core.model.roads import RoadClass, Use

Tags = Mapping[str, str]

KM_PER_MILE = 1.609344
METRES_PER_FOOT = 0.3048
WALKING_PACE_KMH = 7

_PATHS = ("footway", "path", "pedestrian", "steps", "cycleway", "track", "bridleway")
_CLASSES = {
    **{
        f"{kind.name.lower()}{ramp}": kind
        for kind in RoadClass
        for ramp in ("", "_link")
        if kind <= RoadClass.TERTIARY
    },
    **dict.fromkeys(("residential", "unclassified", "road"), RoadClass.RESIDENTIAL),
    **dict.fromkeys(("service", "living_street", "busway"), RoadClass.SERVICE),
    **dict.fromkeys(_PATHS, RoadClass.PATH),
}
# Of these keys, the first that a way has decides.
_BUS_KEYS = ("school_bus", "bus", "psv")
_VEHICLE_KEYS = (*_BUS_KEYS, "motorcar", "motor_vehicle", "vehicle", "access")
_ONE_WAY_KEYS = ("oneway:bus", "oneway:psv", "oneway")
_SPEED_KEYS = ("maxspeed", "maxspeed:bus", "maxspeed:forward", "maxspeed:backward")
_HEIGHT_KEYS = ("maxheight", "maxheight:physical")

_OPEN = {"yes", "designated", "permissive", "destination", "official"}
_CLOSED = {
    *("no", "private", "permit", "customers", "delivery"),
    *("agricultural", "forestry", "emergency", "military"),
}
_TOO_TIGHT = {"driveway", "parking_aisle", "drive-through", "emergency_access"}
_SOLID = {
    *("bollard", "block", "jersey_barrier", "chain", "debris", "log", "planter"),
    *("cycle_barrier", "kissing_gate", "stile", "turnstile"),
}
_DIRECTIONS = {
    **dict.fromkeys(("yes", "true", "1"), Use.FORWARD),
    **dict.fromkeys(("-1", "reverse"), Use.BACKWARD),
    **dict.fromkeys(("no", "false", "0", "alternating"), Use.DRIVE),
    "reversible": 0,  # by the hour, so no plan can count on it
}
_SPEED = re.compile(r"(\d+(?:\.\d+)?)\s*(mph)?")
_HEIGHT = re.compile(r"(\d+(?:\.\d+)?)\s*(?:('|ft)\s*(\d*))?")


class Street(NamedTuple):
    kind: RoadClass
    uses: int
    limit_kmh: float
    name: str


def street_of(tags: Tags, bus_height: float) -> Street | None:
    """None for a way that is nothing to us, such as a road that is still being built."""
    kind = _CLASSES.get(tags.get("highway", ""))
    if kind is None:
        river = tags.get("waterway") == "river"
        return Street(RoadClass.RIVER, 0, math.inf, "") if river else None
    uses = Use.WALK if _can_walk(tags, kind) else 0
    if (
        _can_drive(tags, kind)
        and _headroom(tags) >= bus_height
        and (directions := _directions(tags))
    ):
        uses |= directions | _stopping(tags, kind)
        kind = min(kind, RoadClass.SERVICE)
    return Street(kind, uses, _limit_kmh(tags), tags.get("name") or tags.get("ref", ""))


def blocks_buses(tags: Tags, bus_height: float) -> bool:
    """Of a node with a `barrier` or a height. A gate is open unless its tags say otherwise."""
    if _headroom(tags) < bus_height:
        return True
    if "barrier" not in tags:
        return False
    access = _first(tags, _VEHICLE_KEYS)
    locked = tags.get("locked") == "yes"
    return access in _CLOSED or (access not in _OPEN and (locked or tags["barrier"] in _SOLID))


def _can_drive(tags: Tags, kind: RoadClass) -> bool:
    if tags.get("area") == "yes":
        return False
    if kind == RoadClass.PATH or tags.get("service") in _TOO_TIGHT:
        return _first(tags, _BUS_KEYS) in _OPEN
    return _first(tags, _VEHICLE_KEYS) not in _CLOSED


def _can_walk(tags: Tags, kind: RoadClass) -> bool:
    if kind == RoadClass.MOTORWAY or tags.get("motorroad") == "yes" or tags["highway"] == "busway":
        return tags.get("foot") in _OPEN
    return _first(tags, ("foot", "access")) not in _CLOSED


def _directions(tags: Tags) -> int:
    implied = _is_roundabout(tags) or tags["highway"] == "motorway"
    return _DIRECTIONS.get(_first(tags, _ONE_WAY_KEYS), Use.FORWARD if implied else Use.DRIVE)


def _stopping(tags: Tags, kind: RoadClass) -> int:
    if kind == RoadClass.MOTORWAY or tags.get("tunnel", "no") != "no":
        return 0
    awkward = tags.get("bridge", "no") != "no" or "_link" in tags["highway"] or _is_roundabout(tags)
    return Use.HALT if awkward or not _can_walk(tags, kind) else Use.HALT | Use.NEW_STOP


def _limit_kmh(tags: Tags) -> float:
    """The lowest of the limits that are stated. A zone's name, such as `DE:urban`, states none."""
    stated = " ".join(tags.get(key, "") for key in _SPEED_KEYS)
    limits = [float(number) * (KM_PER_MILE if mph else 1) for number, mph in _SPEED.findall(stated)]
    limits += [WALKING_PACE_KMH] * ("walk" in stated)
    return min((limit for limit in limits if limit >= 1), default=math.inf)


def _headroom(tags: Tags) -> float:
    """Metres, from a sign in metres or in feet and inches. `default` and `none` state none."""
    signs = _HEIGHT.findall(";".join(tags.get(key, "") for key in _HEIGHT_KEYS).replace(",", "."))
    metres = (
        (float(number) + int(inches or 0) / 12) * METRES_PER_FOOT if feet else float(number)
        for number, feet, inches in signs
    )
    return min(filter(None, metres), default=math.inf)


def _is_roundabout(tags: Tags) -> bool:
    return tags.get("junction") in ("roundabout", "circular")


def _first(tags: Tags, keys: Iterable[str]) -> str:
    return next((tags[key].split(";")[0].strip() for key in keys if key in tags), "")
