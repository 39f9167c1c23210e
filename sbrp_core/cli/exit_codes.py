"""What the command tells the script that ran it."""

from enum import IntEnum

from sbrp_core.model.result import Result


class Exit(IntEnum):
    OK = 0
    BROKEN_RULE = 1
    REFUSED = 2
    NEEDS_ATTENTION = 3
    """A plan was written, with unserved students or stretched ride limits."""
    FAILED = 70
    """A fault in the planner. Python's own code for that, 1, would read as a broken rule."""
    INTERRUPTED = 130

    @classmethod
    def of(cls, result: Result) -> "Exit":
        falls_short = result.plan.students_unserved or result.stretched
        return cls.NEEDS_ATTENTION if falls_short else cls.OK
