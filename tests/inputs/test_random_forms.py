"""Random districts, written in random mixtures of forms, read back as they were."""

import random
from datetime import time
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import given, settings
from hypothesis import strategies as st

from sbrp_core.inputs.build import read_district
from sbrp_core.model.places import Point, School, Stop, VehicleType
from tests import saving
from tests.inputs.clean import FLEET, SCHOOLS, STOPS

NAMES = ["Mill Lane", "Café", "=1+1", "<b>", "{{ 7*7 }}", "*a*", 'The "Oak"', "a; b, c", "Total"]
IDS = ["007", "7", "NA", "1e3", "A", "S-1", "1.10", "true"]
HEADERS = {
    "stop_id": ["Stop No.", "STOP #", "کد ایستگاه"],
    "lat": ["Latitude", "LAT (deg)", "عرض جغرافیایی"],
    "lon": ["Lng", "Longitude", "طول جغرافیایی"],
    "students": ["Pupils", "No. of students", "تعداد دانش آموزان"],
    "school_id": ["School ID", "School code", "کد مدرسه"],
    "max_ride_min": ["Ride limit"],
    "earliest": ["Earliest arrival", "Window start"],
    "latest": ["Arrive by", "دیرترین"],
    "capacity": ["Seats", "ظرفیت"],
    "count": ["Quantity"],
    "depot_id": ["Yard", "Depot"],
}
CLOCKS = [
    lambda at: f"{at:%H:%M}",
    lambda at: f"{at.hour}:{at:%M} a.m.",
    lambda at: f"{at:%H%M}",
    lambda at: f"{at.hour}.{at:%M}",
    lambda at: at,
]


@settings(max_examples=25)
@given(st.integers(0, 2**32))
def test_a_random_district_in_a_random_form_reads_back(seed):
    rng = random.Random(seed)
    stops, schools, fleet = tables = random_tables(rng)
    with TemporaryDirectory() as folder:
        district = read_district(saving.save(Path(folder), random_files(rng, *tables)))
    assert district.stops == tuple(
        Stop(id=id_, name=name, point=Point(x, y), students=n, school_id=to, max_ride_min=r or None)
        for id_, name, y, x, n, to, r in stops[1:]
    )
    assert district.schools == tuple(
        School(id=id_, name=name, point=Point(x, y), earliest=seconds(a), latest=seconds(b))
        for id_, name, y, x, a, b in schools[1:]
    )
    assert district.fleet == tuple(
        VehicleType(id=id_, count=n, capacity=seats, fixed_cost=a, cost_per_hour=b, depot_id=depot)
        for id_, n, seats, a, b, depot, _, _ in fleet[1:]
    )
    assert district.depots[0].point == Point(*fleet[1][:-3:-1])


def seconds(at):
    return 3600 * at.hour + 60 * at.minute


def random_tables(rng):
    middle = rng.uniform(-55, 70), rng.uniform(-179, 179)

    def position():
        return [round(axis + rng.uniform(-0.05, 0.05), rng.randint(2, 6)) for axis in middle]

    def window():
        return sorted(time(rng.randint(6, 9), 5 * rng.randrange(12)) for _ in range(2))

    def ride():
        return rng.choice(["", "", 30, 22.5])

    school_ids, yard = rng.sample(IDS, rng.randint(1, 3)), position()
    schools = [[id_, f"School {n}", *position(), *window()] for n, id_ in enumerate(school_ids)]
    stops = [
        [id_, rng.choice(NAMES), *position(), rng.randint(0, 60), rng.choice(school_ids), ride()]
        for id_ in rng.sample(IDS, rng.randint(1, 8))
    ]
    fleet = [
        [
            name,
            rng.randint(1, 3),
            rng.randint(8, 72),
            rng.choice([0, 1250, 99.5]),
            55.25,
            "D",
            *yard,
        ]
        for name in rng.sample(NAMES, rng.randint(1, 3))
    ]
    return [STOPS[0], *stops], [SCHOOLS[0], *schools], [FLEET[0], *fleet]


def random_files(rng, stops, schools, fleet):
    if rng.random() < 0.3:
        stops = saving.mapped(stops, {row[0]: row[1].upper() for row in schools}.get, "school_id")
    if rng.random() < 0.3:
        total = sum(row[4] for row in stops[1:])
        stops = [*stops, ["Total", "", "", "", total, "", ""]]
    if rng.random() < 0.4:
        fleet = saving.one_row_a_bus(fleet)
    schools = saving.mapped(schools, rng.choice(CLOCKS), "earliest", "latest")
    tables = {"stops": stops, "schools": schools, "fleet": fleet}
    tables = {kind: laid_out(rng, respelled(rng, table)) for kind, table in tables.items()}
    if rng.random() < 0.25:
        return {"district.xlsx": saving.as_workbook(**tables)}
    return dict(saved(rng, kind, table) for kind, table in tables.items())


def respelled(rng, table):
    numbers = ("lat", "lon", "students", "capacity", "fixed_cost", "earliest", "latest")
    if rng.random() < 0.3:
        table = saving.decimal_commas(table)
    if rng.random() < 0.2:
        digits = rng.choice([saving.PERSIAN, saving.ARABIC])
        table = saving.mapped(table, lambda cell: str(cell).translate(digits), *numbers)
    if rng.random() < 0.3:
        table = saving.mapped(
            saving.in_one_cell(table, "{lat}; {lon}"), lambda c: "" if c == "; " else c
        )
    return saving.renamed(table, **{old: rng.choice([old, *new]) for old, new in HEADERS.items()})


def laid_out(rng, table):
    order = rng.sample(range(len(table[0])), len(table[0]))
    rows = [[row[at] for at in order] for row in table]
    if rng.random() < 0.3:
        rows = [[f" {c} " if isinstance(c, str) else c for c in row] for row in rows]
    if rng.random() < 0.3:
        gap = rng.randint(0, len(order))
        rows = [[*row[:gap], "", *row[gap:]] for row in rows]
    rows.insert(rng.randint(0, len(rows)), [])
    return [["Transport office, autumn term"], *rows] if rng.random() < 0.3 else rows


def saved(rng, kind, table):
    if rng.random() < 0.25:
        return f"{kind}.xlsx", saving.as_workbook(Sheet1=table)
    latin = all(ord(letter) < 256 for letter in "".join(str(c) for row in table for c in row))
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252" if latin else "utf-8"])
    return f"{kind}.csv", saving.as_csv(table, rng.choice(",;\t|"), encoding)
