"""The table of travel times. It may have millions of rows, so nothing here loops over them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sbrp_core.inputs.sheet import Sheet
from sbrp_core.model.district import District
from sbrp_core.model.errors import Fault
from sbrp_core.model.places import Kind, Place
from sbrp_core.model.time_table import TimeTable

ID_COLUMNS = {"stops": "stop_id", "schools": "school_id", "fleet": "depot_id"}


def check_times(sheet: Sheet, sheets: Mapping[str, Sheet]) -> None:
    sheet.refuse_repeats(["from", "to"], "Keep one row for each direction of a leg.")
    minutes = sheet.numbers("minutes")
    remedy = "Keep low ≤ minutes ≤ high, or leave low and high empty."
    sheet.refuse_rows(sheet.numbers("low") > minutes, lambda _: "low is above minutes.", remedy)
    sheet.refuse_rows(sheet.numbers("high") < minutes, lambda _: "high is below minutes.", remedy)
    if known := _place_ids(sheets):
        remedy = "Correct the id, add that place, or delete its rows."
        for column in ("from", "to"):
            sheet.refuse_unknown(column, known, "no stop, school or depot", remedy)


def times_of(sheet: Sheet) -> TimeTable:
    codes, ids = pd.concat([sheet.text("from"), sheet.text("to")]).factorize()
    origin, destination = np.split(codes.astype(np.int32), 2)
    nominal, low, high = (60 * sheet.numbers(column) for column in ("minutes", "low", "high"))
    return TimeTable(tuple(ids), origin, destination, nominal, low, high)


def shared_ids(district: District, file: str) -> list[Fault]:
    """The table names places by id alone, so two that share one must be the same spot."""
    faults = []
    first: dict[str, Place] = {}
    for place in district.places:
        other = first.setdefault(place.id, place)
        if other != place and not _one_spot(district, other, place):
            message = f'"{place.id}" could mean the {other.kind} or the {place.kind} with that id.'
            faults.append(Fault(file, None, message, "Give one of them another id."))
    return faults


def _one_spot(district: District, a: Place, b: Place) -> bool:
    here, there = district.site(a).point, district.site(b).point
    if here is None or there is None:
        return Kind.STOP not in (a.kind, b.kind)  # buses are often kept at a school
    return here == there


def _place_ids(sheets: Mapping[str, Sheet]) -> set[str] | None:
    """None where a table's ids are missing, since every leg would then seem wrong."""
    known: set[str] = set()
    for kind, column in ID_COLUMNS.items():
        if kind not in sheets or not sheets[kind].filled(column).any():
            return None
        known.update(sheets[kind].text(column))
    return known.union(sheets["fleet"].text("end_depot_id"))
