"""How far each student may walk."""

from collections.abc import Sequence

import numpy as np

from sbrp_core.model.arrays import Floats
from sbrp_core.model.pupils import Pupil
from sbrp_core.model.settings import METRES_IN, Settings

_LONGEST_IN_KM = 4
UNIT_NAMES = {"m": "metres", "km": "kilometres", "ft": "feet", "yd": "yards", "mi": "miles"}


def walk_unit(pupils: Sequence[Pupil], settings: Settings) -> str:
    """The setting, or a guess. Miles are never guessed: if wrong, children would walk too far."""
    if settings.walk_unit != "auto":
        return settings.walk_unit
    bare = bare_limits(pupils)
    return "km" if bare and np.median(bare) <= _LONGEST_IN_KM else "m"


def bare_limits(pupils: Sequence[Pupil]) -> list[float]:
    """The limits for which the list names no unit."""
    return [pupil.max_walk for pupil in pupils if pupil.max_walk and not pupil.walk_unit]


def walk_limits(pupils: Sequence[Pupil], settings: Settings) -> Floats:
    """In metres. Zero means the student's own door."""
    unit = walk_unit(pupils, settings)

    def limit(pupil: Pupil) -> float:
        if pupil.door_to_door:
            return 0
        if pupil.max_walk is None:
            return settings.max_walk_m
        return pupil.max_walk * METRES_IN[pupil.walk_unit or unit]

    return np.array([limit(pupil) for pupil in pupils], dtype=float)


def guessed_unit(pupils: Sequence[Pupil], settings: Settings) -> str | None:
    """A sentence for the planner, if the list states limits and nothing states their unit."""
    bare = bare_limits(pupils)
    if settings.walk_unit != "auto" or not bare:
        return None
    least, most = min(bare), max(bare)
    span = f"{least:g}" if least == most else f"{least:g} to {most:g}"
    unit = UNIT_NAMES[walk_unit(pupils, settings)]
    return f"The walking limits in the student list ({span}) are read as {unit}."
