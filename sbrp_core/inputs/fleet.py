"""The fleet table, which also says where the depots are."""

from collections.abc import Iterator

from sbrp_core.inputs.positions import Positions
from sbrp_core.inputs.sheet import Sheet
from sbrp_core.model.places import Depot, Point, VehicleType

ENDS = ("", "end_")
"""What begins the column names for a bus's first and last depot."""


def check_fleet(sheet: Sheet, positions: Positions) -> None:
    sheet.refuse_repeats(["vehicle_type"], "Give each row a name of its own, or add up the counts.")
    if positions.check(sheet):
        _check_every_depot_has_a_position(sheet, positions)
        _check_no_depot_has_two(sheet, positions)
    sheet.refuse_rows(
        positions.given(sheet, "end_") & ~sheet.filled("end_depot_id"),
        lambda _: "There are coordinates for an end depot, but end_depot_id is empty.",
        "Name the end depot, or clear its coordinates.",
    )


def fleet_of(sheet: Sheet) -> tuple[VehicleType, ...]:
    return tuple(
        VehicleType(
            id=sheet.text("vehicle_type").iloc[at],
            count=int(sheet.numbers("count")[at]),
            capacity=int(sheet.numbers("capacity")[at]),
            fixed_cost=float(sheet.numbers("fixed_cost")[at]),
            cost_per_hour=float(sheet.numbers("cost_per_hour")[at]),
            depot_id=sheet.text("depot_id").iloc[at],
            end_depot_id=sheet.text("end_depot_id").iloc[at] or None,
        )
        for at in range(len(sheet))
    )


def depots_of(sheet: Sheet, positions: Positions) -> tuple[Depot, ...]:
    points: dict[str, Point | None] = {}
    for _, depot_id, point in _mentions(sheet, positions):
        points[depot_id] = points.get(depot_id) or point
    return tuple(Depot(id=depot_id, point=point) for depot_id, point in points.items())


def _mentions(sheet: Sheet, positions: Positions) -> Iterator[tuple[int, str, Point | None]]:
    for end in ENDS:
        depots = zip(sheet.text(f"{end}depot_id"), positions.points(sheet, end), strict=True)
        yield from ((at, name, point) for at, (name, point) in enumerate(depots) if name)


def _check_every_depot_has_a_position(sheet: Sheet, positions: Positions) -> None:
    """One mention with coordinates is enough."""
    placed = {"", *(d for e in ENDS for d in sheet.text(f"{e}depot_id")[positions.given(sheet, e)])}
    for end in ENDS:
        positions.check_rows(sheet, ~sheet.text(f"{end}depot_id").isin(placed).to_numpy(), end)


def _check_no_depot_has_two(sheet: Sheet, positions: Positions) -> None:
    first: dict[str, tuple[int, Point]] = {}
    for at, depot_id, point in _mentions(sheet, positions):
        if point is None:
            continue
        first_at, first_point = first.setdefault(depot_id, (at, point))
        if point != first_point:
            message = f'Depot "{depot_id}" has another position in row {sheet.row(first_at)}.'
            sheet.refuse(message, "Use the same coordinates, or another depot id.", at)
