"""Everyone whom a plan does not carry, as one list that names no student."""

from collections import Counter
from typing import NamedTuple

from sbrp_core.model.district import District
from sbrp_core.model.plan import Plan

NO_STOP = "No stop"


class LeftBehind(NamedTuple):
    stop_id: str
    """Empty for students for whom no stop could be made."""
    name: str
    school_id: str
    students: int
    reason: str

    @property
    def where(self) -> str:
        return self.name or f"stop {self.stop_id}"


def left_behind(district: District, plan: Plan) -> list[LeftBehind]:
    at_stops = ((district.stop(entry.stop_id), entry) for entry in plan.unserved)
    return [
        *(LeftBehind(s.id, s.name, s.school_id, e.students, e.reason) for s, e in at_stops),
        *without_stop(district),
    ]


def without_stop(district: District) -> list[LeftBehind]:
    alike = Counter((each.pupil.school_id, each.reason) for each in district.without_stop)
    return [LeftBehind("", NO_STOP, school, n, reason) for (school, reason), n in alike.items()]
