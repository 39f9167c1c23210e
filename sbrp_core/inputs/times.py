"""The table of travel times. It may have millions of rows, so nothing here loops over them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from sbrp_core.inputs.references import resolve
from sbrp_core.inputs.sheet import Sheet
from sbrp_core.model.district import District
from sbrp_core.model.errors import Fault
from sbrp_core.model.places import Kind, Place
from sbrp_core.model.time_table import TimeTable, qualified

ID_COLUMNS = {"stops": "stop_id", "schools": "school_id", "fleet": "depot_id"}
ENDS = ("from", "to")


def check_times(sheet: Sheet, sheets: Mapping[str, Sheet]) -> None:
    if "minutes" not in sheet and "seconds" not in sheet:
        sheet.refuse_missing("minutes")
    sheet.refuse_empty(_unit(sheet))
    if (places := _places(sheets)) is not None:
        remedy = "Correct the id, add that place, or delete its rows."
        for end in (end for end in ENDS if end in sheet):
            resolve(sheet, end, *places)
            sheet.refuse_unknown(end, set(places[0]), "no stop, school or depot", remedy)
    kinds = [f"{end}_kind" for end in ENDS] if has_kinds(sheet) else []
    for column in kinds:
        sheet.put_text(column, sheet.text(column).str.lower())
        sheet.refuse_empty(column)
        sheet.refuse_unknown(column, list(map(str, Kind)), "unknown", "Use depot, stop or school.")
    sheet.refuse_repeats([*ENDS, *kinds], "Keep one row for each direction of a leg.")
    minutes = _seconds(sheet) / 60 if _unit(sheet) == "seconds" else sheet.numbers("minutes")
    remedy = "Keep low ≤ minutes ≤ high, or leave low and high empty."
    sheet.refuse_rows(sheet.numbers("low") > minutes, lambda _: "low is above minutes.", remedy)
    sheet.refuse_rows(sheet.numbers("high") < minutes, lambda _: "high is below minutes.", remedy)


def has_kinds(sheet: Sheet) -> bool:
    return all(f"{end}_kind" in sheet for end in ENDS)


def times_of(sheet: Sheet, stops: Iterable[tuple[str, str]]) -> TimeTable:
    """`stops` has each stop's id in the file, and its id in the district."""
    copies = defaultdict(list)
    for listed, own in stops:
        if listed != own:
            prefix = qualified(Kind.STOP, "") if has_kinds(sheet) else ""
            copies[prefix + listed].append(prefix + own)
    legs = pd.DataFrame({end: _keys(sheet, end).array for end in ENDS})
    legs["nominal"] = _seconds(sheet)
    legs["low"], legs["high"] = 60 * sheet.numbers("low"), 60 * sheet.numbers("high")
    legs = _for_each_copy(legs, copies) if copies else legs
    codes, ids = pd.concat([legs["from"], legs["to"]]).factorize()
    origin, destination = np.split(codes.astype(np.int32), 2)
    nominal, low, high = (legs[column].to_numpy(float) for column in ("nominal", "low", "high"))
    return TimeTable(tuple(ids), origin, destination, nominal, low, high)


def shared_ids(district: District, file: str, listed: Mapping[str, str]) -> list[Fault]:
    """The table names places by id alone, so two that share one must be the same spot."""
    faults = []
    first: dict[str, Place] = {}
    for place in district.places:
        name = listed[place.id] if place.kind == Kind.STOP else place.id
        other = first.setdefault(name, place)
        if other.kind != place.kind and not _one_spot(district, other, place):
            message = f'"{name}" could mean the {other.kind} or the {place.kind} with that id.'
            remedy = "Give one of them another id, or add the columns from_kind and to_kind."
            faults.append(Fault(file, None, message, remedy))
    return faults


def _unit(sheet: Sheet) -> str:
    return "minutes" if "minutes" in sheet else "seconds"


def _seconds(sheet: Sheet) -> np.ndarray:
    return 60 * sheet.numbers("minutes") if "minutes" in sheet else sheet.numbers("seconds")


def _keys(sheet: Sheet, end: str) -> pd.Series:
    if not has_kinds(sheet):
        return sheet.text(end)
    return sheet.text(f"{end}_kind").map({k.value: qualified(k, "") for k in Kind}) + sheet.text(
        end
    )


def _for_each_copy(legs: pd.DataFrame, copies: Mapping[str, list[str]]) -> pd.DataFrame:
    """A stop that serves several schools is several stops, with no time between them."""
    within = pd.DataFrame({"from": list(copies), "to": list(copies), "nominal": 0.0})
    legs = pd.concat([legs[legs["from"].ne(legs["to"]) | ~legs["to"].isin(list(copies))], within])
    for end in ENDS:
        # The listed id stays too, since a school or depot at that spot may have it.
        names = {name: [name, *copies.get(name, [])] for name in legs[end].unique()}
        legs = legs.assign(**{end: legs[end].map(names)}).explode(end)
    return legs


def _one_spot(district: District, a: Place, b: Place) -> bool:
    here, there = district.site(a).point, district.site(b).point
    if here is None or there is None:
        return Kind.STOP not in (a.kind, b.kind)  # buses are often kept at a school
    return here == there


def _places(sheets: Mapping[str, Sheet]) -> tuple[list[str], list[str]] | None:
    """Ids and their names. None where a table's ids are missing: every leg would seem wrong."""
    ids, names = [], []
    for kind, column in ID_COLUMNS.items():
        if kind not in sheets or not sheets[kind].filled(column).any():
            return None
        ids += sheets[kind].text(column).tolist()
        names += sheets[kind].text("name").tolist()
    return ids + sheets["fleet"].text("end_depot_id").tolist(), names
