"""A small district as files, for tests that change one thing in it."""

import csv
import io

from sbrp_core.exports.files import DOCUMENTS, makers
from sbrp_core.exports.report import Report

FILES = {
    "stops": (
        "stop_id,name,lat,lon,students,school_id,max_ride_min\n"
        "007,Mill Lane,40.125,-88.26,12,A,\n"
        "S2,Café Corner,40.105,-88.27,8,A,30.5\n"
    ),
    "schools": "school_id,name,lat,lon,earliest,latest\nA,Hillside,40.113,-88.25,07:45,08:00:30\n",
    "fleet": (
        "vehicle_type,count,capacity,fixed_cost,cost_per_hour,depot_id,lat,lon\n"
        "bus,2,54,250,55.5,Yard,40.135,-88.245\n"
    ),
}


def write_district(folder, **changes):
    """Each change is a file's text or bytes, an `(old, new)` pair, or None to leave it out."""
    folder.mkdir(parents=True, exist_ok=True)
    for kind, content in (FILES | changes).items():
        if isinstance(content, tuple):
            assert content[0] in FILES[kind]
            content = FILES[kind].replace(*content)
        if content is not None:
            path = folder / ("settings.toml" if kind == "settings" else f"{kind}.csv")
            path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def rows(content):
    """A CSV file's rows, as any other program would read them."""
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def result_files(district, result, run=None):
    """A plan's files, but for the documents, which take longer to make."""
    files = makers(Report(district, result, run))
    return {name: make() for name, make in files.items() if name not in DOCUMENTS}


def run_files(run):
    return result_files(run.district, run.robust, run)
