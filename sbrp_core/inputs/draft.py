"""What a planner has given so far, whether or not it makes a district yet."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from sbrp_core.inputs.columns import COLUMNS
from sbrp_core.inputs.decoding import read_bytes
from sbrp_core.inputs.roads import Extract
from sbrp_core.inputs.settings_file import read_settings
from sbrp_core.inputs.table import Table, read_table
from sbrp_core.model.district import MAX_STOPS
from sbrp_core.model.errors import Fault, InputError
from sbrp_core.model.settings import Settings

MAX_ROWS = {"stops": MAX_STOPS, "schools": MAX_STOPS, "fleet": MAX_STOPS}
SETTINGS_FILE = "settings.toml"
DISTRICT_FILES = (*(f"{kind}.csv" for kind in COLUMNS), SETTINGS_FILE)

# Together they make a district that can be planned.
TEMPLATES = {
    "stops": (
        "stop_id,name,lat,lon,students,school_id,max_ride_min",
        "S1,Mill Lane,40.1250,-88.2600,12,A,",
        "S2,Oak Street,40.1050,-88.2700,8,A,30",
    ),
    "schools": (
        "school_id,name,lat,lon,earliest,latest",
        "A,Hillside School,40.1130,-88.2500,07:45,08:00",
    ),
    "fleet": (
        "vehicle_type,count,capacity,fixed_cost,cost_per_hour,depot_id,lat,lon",
        "Bus,2,54,250,55,Yard,40.1350,-88.2450",
    ),
    "times": (
        "from,to,minutes,low,high",
        "Yard,S1,4,,",
        "Yard,S2,9,,",
        "S1,S2,6,5,9",
        "S2,S1,6.5,,",
        "S1,A,4,,",
        "S2,A,5,,",
        "A,Yard,6,,",
    ),
}


@dataclass(frozen=True)
class Draft:
    tables: dict[str, Table] = field(default_factory=dict)
    """Keyed "stops", "schools", "fleet" and "times". Any may be absent."""
    settings: Settings = field(default_factory=Settings)
    name: str = ""
    roads: Extract | None = None


def template(kind: str) -> bytes:
    """A small CSV file for a planner to fill in."""
    return "".join(f"{row}\r\n" for row in TEMPLATES[kind]).encode()


def read_draft(folder: str | PathLike[str]) -> Draft:
    """The files of a district's folder. Raises `InputError` if any of them cannot be read."""
    draft, unreadable = readable_part(Path(folder))
    if unreadable:
        raise InputError(*(fault for error in unreadable.values() for fault in error.faults))
    return draft


def readable_part(folder: Path) -> tuple[Draft, dict[str, InputError]]:
    """The files that can be read, and by kind what is wrong with the others."""
    paths = _files_in(folder)
    tables, settings, unreadable = {}, Settings(), {}
    for kind in COLUMNS:
        if path := paths.get(f"{kind}.csv"):
            try:
                tables[kind] = read_table(read_bytes(path), path.name, MAX_ROWS.get(kind))
            except InputError as error:
                unreadable[kind] = error
    if path := paths.get(SETTINGS_FILE):
        try:
            settings = read_settings(read_bytes(path), path.name)
        except InputError as error:
            unreadable["settings"] = error
    extracts = [path for name, path in paths.items() if name.endswith((".osm.pbf", ".osm"))]
    roads = Extract(extracts[0].name, read_bytes(extracts[0])) if extracts else None
    return Draft(tables, settings, folder.resolve().name, roads), unreadable


def _files_in(folder: Path) -> dict[str, Path]:
    """By lower-case name, so that `Times.csv` counts on every system."""
    try:
        return {path.name.lower(): path for path in sorted(folder.iterdir())}
    except OSError as error:
        message = f"This cannot be opened as a folder ({error.strerror})."
        remedy = "Name the folder that holds stops.csv, schools.csv and fleet.csv."
        raise InputError(Fault(str(folder), None, message, remedy)) from None
