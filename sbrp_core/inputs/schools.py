"""The schools table."""

from sbrp_core.inputs.positions import Positions
from sbrp_core.inputs.sheet import Sheet
from sbrp_core.model.places import School


def check_schools(sheet: Sheet, positions: Positions) -> None:
    sheet.refuse_repeats(["school_id"], "Give each school one row, with an id of its own.")
    if positions.check(sheet):
        positions.check_rows(sheet)
    sheet.refuse_rows(
        sheet.numbers("latest") < sheet.numbers("earliest"),
        lambda at: (
            f"The window ends at {sheet.quote('latest', at)}, "
            f"before it starts at {sheet.quote('earliest', at)}."
        ),
        "Swap earliest and latest, or correct one of them.",
    )


def schools_of(sheet: Sheet, positions: Positions) -> tuple[School, ...]:
    return tuple(
        School(id=school_id, name=name, point=point, earliest=earliest, latest=latest)
        for school_id, name, point, earliest, latest in zip(
            sheet.text("school_id"),
            sheet.text("name"),
            positions.points(sheet),
            sheet.numbers("earliest").tolist(),
            sheet.numbers("latest").tolist(),
            strict=True,
        )
    )
