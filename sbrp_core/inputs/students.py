"""The student list, from which stops are made."""

import math

from sbrp_core.inputs.positions import Positions
from sbrp_core.inputs.sheet import Sheet
from sbrp_core.model.pupils import Pupil


def check_students(sheet: Sheet, positions: Positions) -> None:
    if "student_id" in sheet:
        sheet.refuse_empty("student_id")
        sheet.refuse_repeats(["student_id"], "Delete the repeat, or correct the id.")
    else:
        sheet.put_text("student_id", (f"R{sheet.row(at)}" for at in range(len(sheet))))
        sheet.assume("Each row is one student, called R and its row number for want of an id.")
        sheet.doubt(
            sheet.identical_rows(),
            "the same as an earlier row. Each gets a seat, since they may be twins.",
            "Delete any that were entered twice.",
        )
    if positions.check(sheet):
        located = positions.given(sheet)
        positions.check_rows(sheet, needed=not located.any())
        sheet.doubt(
            ~located,
            "no coordinates, so these students get no stop, and plans list them as unserved.",
            "Look up their addresses, and fill in the coordinates.",
        )


def pupils_of(sheet: Sheet, positions: Positions) -> tuple[Pupil, ...]:
    return tuple(
        Pupil(
            id=student_id,
            school_id=school_id,
            home=home,
            name=name,
            address=address,
            max_walk=None if math.isnan(walk) else walk,
            door_to_door=door == 1,
        )
        for student_id, school_id, home, name, address, walk, door in zip(
            sheet.text("student_id").tolist(),
            sheet.text("school_id").tolist(),
            positions.points(sheet),
            _joined(sheet, "name", "surname"),
            _joined(sheet, "house_number", "address"),
            sheet.numbers("max_walk").tolist(),
            sheet.numbers("door_to_door").tolist(),
            strict=True,
        )
    )


def _joined(sheet: Sheet, first: str, second: str) -> list[str]:
    return (sheet.text(first) + " " + sheet.text(second)).str.strip().tolist()
