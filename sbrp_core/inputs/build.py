"""From tables to a district, or to a list of all that is wrong with them."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from sbrp_core.inputs.columns import COLUMNS
from sbrp_core.inputs.draft import MAX_ROWS, Draft, readable_part
from sbrp_core.inputs.fleet import check_fleet, depots_of, fleet_of
from sbrp_core.inputs.positions import DEGREES, Positions
from sbrp_core.inputs.roads import with_roads
from sbrp_core.inputs.schools import check_schools, schools_of
from sbrp_core.inputs.sheet import Sheet
from sbrp_core.inputs.stops import check_stops, stops_of
from sbrp_core.inputs.table import too_many_rows
from sbrp_core.inputs.times import check_times, shared_ids, times_of
from sbrp_core.model.district import District
from sbrp_core.model.errors import Fault, InputError

REQUIRED = ("stops", "schools", "fleet")


def read_district(folder: str | PathLike[str]) -> District:
    """Read a district's folder. Raises `InputError`, which lists every fault in its files."""
    return _build(*readable_part(Path(folder)))


def build_district(draft: Draft) -> District:
    """Raises `InputError`, which lists every fault in the draft's tables."""
    return _build(draft, {})


def _build(draft: Draft, unreadable: Mapping[str, InputError]) -> District:
    for kind, table in draft.tables.items():
        if kind in MAX_ROWS and len(table.frame) > MAX_ROWS[kind]:
            raise InputError(too_many_rows(table.file, MAX_ROWS[kind]))
    given = {*draft.tables, *unreadable}
    sheets = {k: Sheet(draft.tables[k], COLUMNS[k]) for k in COLUMNS if k in draft.tables}
    with_places = [sheets[kind] for kind in REQUIRED if kind in sheets]
    positions = Positions.of(with_places, required="times" not in given)
    _check(sheets, positions)
    faults = [
        *(_absent(kind) for kind in REQUIRED if kind not in given),
        *(fault for error in unreadable.values() for fault in error.faults),
        *(fault for sheet in sheets.values() for fault in sheet.faults_by_row()),
    ]
    if faults:
        raise InputError(*faults)
    district = _assemble(draft, sheets, positions)
    if "times" in sheets and (faults := shared_ids(district, sheets["times"].file)):
        raise InputError(*faults)
    return district if draft.roads is None else with_roads(district, draft.roads)


def _absent(kind: str) -> Fault:
    names = ", ".join(column.name for column in COLUMNS[kind] if column.required)
    remedy = f"Add it, with the columns {names}, lat and lon."
    return Fault(f"{kind}.csv", None, "The file is missing.", remedy)


def _check(sheets: Mapping[str, Sheet], positions: Positions) -> None:
    if "stops" in sheets:
        check_stops(sheets["stops"], positions, sheets.get("schools"))
    if "schools" in sheets:
        check_schools(sheets["schools"], positions)
    if "fleet" in sheets:
        check_fleet(sheets["fleet"], positions)
    if "times" in sheets:
        check_times(sheets["times"], sheets)


def _assemble(draft: Draft, sheets: Mapping[str, Sheet], positions: Positions) -> District:
    return District(
        stops=stops_of(sheets["stops"], positions),
        schools=schools_of(sheets["schools"], positions),
        depots=depots_of(sheets["fleet"], positions),
        fleet=fleet_of(sheets["fleet"]),
        settings=draft.settings,
        times=times_of(sheets["times"]) if "times" in sheets else None,
        geographic=positions.axes == DEGREES,
        name=draft.name,
    )
