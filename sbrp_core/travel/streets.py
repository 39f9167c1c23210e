"""Travel times along a district's streets."""

import hashlib

import numpy as np

from sbrp_core.model.arrays import Floats, Ints
from sbrp_core.model.district import District
from sbrp_core.model.leg_times import Level
from sbrp_core.model.places import Place
from sbrp_core.model.roads import SPEED_SETTINGS, Roads, Use
from sbrp_core.model.wording import count
from sbrp_core.roads.cache import Arrays, cached
from sbrp_core.roads.network import TICK, Network
from sbrp_core.roads.snapping import Finder

FAR = 150.0
"""Metres from a street. Up to here a place is at the roadside; beyond it, the planner is told."""
MOST_NAMED = 3


class StreetTimes:
    """The quickest drive. Where a place is far from any street, the excess is estimated."""

    obeys_triangle = True

    def __init__(self, district: District, roads: Roads) -> None:
        points, settings = points_of(district), district.settings

        def compute() -> Arrays:
            ticks, rows = network_of(district, roads).matrix()
            return {"ticks": ticks, "rows": rows}

        matrix = cached(("times", roads.digest, _digest(points), _speeds(district)), compute)
        self._ticks, self._rows = matrix["ticks"], matrix["rows"]
        excess = np.maximum(_gaps(roads, points) - FAR, 0)
        self._approach = np.rint(excess * settings.detour / (settings.speed_kmh / 3.6) / TICK)
        self._site = np.unique(points, axis=0, return_inverse=True)[1].ravel()
        source = f"Travel times follow the streets in {roads.file}, at bus speeds by class of road."
        self.description = f"{source} {far_warning(district, roads)}".strip()

    def nominal(self, origins: Ints, destinations: Ints) -> Floats:
        ticks = self._ticks[self._rows[origins], self._rows[destinations]]
        ticks = ticks + self._approach[origins] + self._approach[destinations]
        return np.where(self._site[origins] == self._site[destinations], 0.0, ticks * TICK)

    def own(self, level: Level, origins: Ints, destinations: Ints) -> None:
        return None


def points_of(district: District) -> Floats:
    return np.array([district.site(place).point for place in district.places], dtype=float)


def network_of(district: District, roads: Roads) -> Network:
    return Network(roads, points_of(district), _speeds(district))


def far_places(district: District, roads: Roads) -> dict[Place, float]:
    """The metres to the nearest street that a bus can reach, where that is far. Farthest first."""
    gaps = _gaps(roads, points_of(district))
    return {district.places[at]: float(gaps[at]) for at in np.argsort(-gaps)[: (gaps > FAR).sum()]}


def far_warning(district: District, roads: Roads) -> str:
    """Empty where every place is at the roadside."""
    far = far_places(district, roads)
    if not far:
        return ""
    named = [f"{district.label(place)} ({far[place]:,.0f} m)" for place in list(far)[:MOST_NAMED]]
    rest = f" and {len(far) - MOST_NAMED:,} more" if len(far) > MOST_NAMED else ""
    return (
        f"{count(len(far), 'place')} {'is' if len(far) == 1 else 'are'} far from any street that "
        f"a bus can reach, so the last stretch is estimated: {', '.join(named)}{rest}."
    )


def _gaps(roads: Roads, points: Floats) -> Floats:
    key = ("gaps", roads.digest, _digest(points))
    return cached(key, lambda: {"gaps": Finder(roads, Use.HALT).nearest(points).gaps})["gaps"]


def _speeds(district: District) -> tuple[float, ...]:
    return tuple(float(getattr(district.settings, name)) for name in SPEED_SETTINGS.values())


def _digest(points: Floats) -> str:
    return hashlib.sha256(points.tobytes()).hexdigest()
