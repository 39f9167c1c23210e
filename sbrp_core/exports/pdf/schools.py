"""A sheet for each school: the buses to expect, in order of arrival."""

import math
from collections import defaultdict
from typing import NamedTuple

from sbrp_core.exports.pdf.exceptions import write_unserved
from sbrp_core.exports.pdf.pages import Pages
from sbrp_core.exports.pdf.report import Bus, Report, minutes, time_of_day
from sbrp_core.exports.pdf.table import Column, Row, write_table
from sbrp_core.model.left_behind import LeftBehind, left_behind
from sbrp_core.model.places import Kind, School
from sbrp_core.model.plan import Visit
from sbrp_core.model.wording import count, short_clock

COLUMNS = (
    Column("Time", bold=True),
    Column("Bus", bold=True),
    Column("Type"),
    Column("Students", "right"),
    Column("Longest ride", "right"),
    Column("From", share=1),
)


class Arrival(NamedTuple):
    bus: Bus
    call: Visit
    boardings: list[Visit]


def write(pages: Pages, report: Report) -> None:
    arrivals = _arrivals(report)
    unserved = defaultdict(list)
    for entry in left_behind(report.district, report.result.plan):
        unserved[entry.school_id].append(entry)
    for school in report.district.schools:
        _write_school(pages, report, school, arrivals[school.id], unserved[school.id])


def _write_school(
    pages: Pages,
    report: Report,
    school: School,
    arrivals: list[Arrival],
    unserved: list[LeftBehind],
) -> None:
    pages.start_sheet("ARRIVALS, FOR THE SCHOOL", report.school_name(school.id), group="Schools")
    pages.figures(
        {
            "Buses may arrive": f"{short_clock(school.earliest)} to {short_clock(school.latest)}",
            "Arrivals": f"{len(arrivals):,}",
            "Students by bus": f"{sum(arrival.call.students for arrival in arrivals):,}",
        }
    )
    if students := sum(entry.students for entry in unserved):
        pages.alert(f"The plan leaves {count(students, 'student')} without a bus. See below.")
    if arrivals:
        write_table(pages, COLUMNS, [_row(report, arrival) for arrival in arrivals])
    else:
        pages.paragraph("No bus comes to this school.")
    write_unserved(pages, report, unserved)


def _arrivals(report: Report) -> dict[str, list[Arrival]]:
    by_school = defaultdict(list)
    for bus in report.buses:
        calls, rides = bus.journey.calls, bus.journey.rides
        for at, call in enumerate(calls):
            if call.kind == Kind.SCHOOL:
                boardings = [calls[ride.board] for ride in rides if ride.alight == at]
                by_school[call.place_id].append(Arrival(bus, call, boardings))
    for arrivals in by_school.values():
        arrivals.sort(key=lambda a: math.inf if a.call.time is None else round(a.call.time))
    return by_school


def _row(report: Report, arrival: Arrival) -> Row:
    bus, call, boardings = arrival
    first = boardings[0].time if boardings else None
    ride = "–" if first is None or call.time is None else minutes(call.time - first)
    stops = " · ".join(report.name(boarding.place) for boarding in boardings)
    vehicle = bus.figures.vehicle_type
    return Row((time_of_day(call.time), bus.name, vehicle, str(call.students), ride, stops))
