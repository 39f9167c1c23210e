"""The stops table."""

import math

from sbrp_core.inputs.positions import Positions
from sbrp_core.inputs.sheet import Sheet
from sbrp_core.model.places import Stop


def check_stops(sheet: Sheet, positions: Positions, schools: Sheet | None) -> None:
    sheet.refuse_repeats(["stop_id"], "Give each row an id of its own, or delete the repeat.")
    if positions.check(sheet):
        positions.check_rows(sheet)
    if schools is not None and schools.filled("school_id").any():
        remedy = f"Correct it, or add that school to {schools.file}."
        sheet.refuse_unknown(
            "school_id", set(schools.text("school_id")), "an unknown school", remedy
        )


def stops_of(sheet: Sheet, positions: Positions) -> tuple[Stop, ...]:
    return tuple(
        Stop(
            id=stop_id,
            name=name,
            point=point,
            students=int(students),
            school_id=school_id,
            max_ride_min=None if math.isnan(limit) else limit,
        )
        for stop_id, name, point, students, school_id, limit in zip(
            sheet.text("stop_id"),
            sheet.text("name"),
            positions.points(sheet),
            sheet.numbers("students"),
            sheet.text("school_id"),
            sheet.numbers("max_ride_min").tolist(),
            strict=True,
        )
    )
