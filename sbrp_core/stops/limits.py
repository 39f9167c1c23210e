"""How far each student may walk."""

from collections.abc import Sequence

import numpy as np

from sbrp_core.model.arrays import Floats
from sbrp_core.model.pupils import Pupil
from sbrp_core.model.settings import METRES_IN, Settings

_LONGEST_IN_KM = 10
UNIT_NAMES = {"m": "metres", "km": "kilometres", "ft": "feet", "yd": "yards", "mi": "miles"}


def walk_unit(pupils: Sequence[Pupil], settings: Settings) -> str:
    """The setting, or a guess. Miles are never guessed: if wrong, children would walk too far."""
    if settings.walk_unit != "auto":
        return settings.walk_unit
    stated = [pupil.max_walk for pupil in pupils if pupil.max_walk]
    return "km" if stated and np.median(stated) <= _LONGEST_IN_KM else "m"


def walk_limits(pupils: Sequence[Pupil], settings: Settings) -> Floats:
    """In metres. Zero means the student's own door."""
    metres = METRES_IN[walk_unit(pupils, settings)]

    def limit(pupil: Pupil) -> float:
        if pupil.door_to_door:
            return 0
        return settings.max_walk_m if pupil.max_walk is None else pupil.max_walk * metres

    return np.array([limit(pupil) for pupil in pupils], dtype=float)


def guessed_unit(pupils: Sequence[Pupil], settings: Settings) -> str | None:
    """A sentence for the planner, if the list states limits and nothing states their unit."""
    stated = [pupil.max_walk for pupil in pupils if pupil.max_walk]
    if settings.walk_unit != "auto" or not stated:
        return None
    least, most = min(stated), max(stated)
    span = f"{least:g}" if least == most else f"{least:g} to {most:g}"
    unit = UNIT_NAMES[walk_unit(pupils, settings)]
    return f"The walking limits in the student list ({span}) are read as {unit}."
