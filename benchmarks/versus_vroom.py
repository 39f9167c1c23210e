"""The search against VROOM, under rules that both model exactly. Needs `pip install pyvroom`.

Each school's window is closed to its last instant and schools take no time, so that a ride limit
is a pick-up window.
"""

import math
import re
import shutil
import time
from datetime import timedelta
from itertools import groupby
from pathlib import Path

import harness
import numpy as np
import pandas as pd
import vroom

import sbrp_core as sbrp
from sbrp_core.engines.budget import Progress
from sbrp_core.engines.problem import Problem, Tour
from sbrp_core.engines.publish import publish
from sbrp_core.engines.translate import named, routes_of
from sbrp_core.travel.sources import leg_times

TICKS = 10  # a second. VROOM counts in whole numbers.
BUS_COST = 10_000_000  # in ticks: more than all driving, as in the districts
SPARE_BUSES = 1.5  # VROOM slows with every bus that it is offered


def main() -> None:
    parser = harness.parser(__doc__, "a folder of districts, each with one vehicle type")
    parser.add_argument("--districts", nargs="+", default=["RSRB02", "CSCB03", "RSRB06"])
    parser.add_argument("--time-limit", type=float, default=60)
    arguments = parser.parse_args()
    sbrp.solve(sbrp.sample("paper"), engine="search", iterations=1)  # loads the compiled search
    harness.header("District", "VROOM", "Seconds", "Referee", "Search", "Level after, s", "Referee")
    for name in arguments.districts:
        with harness.scratch() as folder:
            compare(
                simplified(arguments.data / name, folder / name),
                arguments.time_limit,
                arguments.referee,
            )


def compare(folder: Path, seconds: float, referee: Path | None) -> None:
    district = sbrp.read_district(folder).with_settings(interval_pct=0)
    ours, history = search(district, seconds)
    began = time.perf_counter()
    theirs = peer(Problem.of(leg_times(district)), math.ceil(SPARE_BUSES * ours.buses), seconds)
    took = time.perf_counter() - began
    level = min((at for at, buses in history if buses <= theirs.buses), default=math.inf)
    verdicts = []
    for result in (theirs, ours):
        sbrp.write_result(district, result, folder / result.engine)
        verdict = harness.verdict(referee, folder, folder / result.engine)
        verdicts.append("UNSERVED" if result.plan.unserved else verdict)
    harness.row(
        folder.name,
        theirs.buses,
        f"{took:.0f}",
        verdicts[0],
        ours.buses,
        f"{level:.2f}",
        verdicts[1],
    )


def simplified(source: Path, folder: Path) -> Path:
    folder.mkdir()
    for name in ("stops.csv", "fleet.csv"):
        shutil.copyfile(source / name, folder / name)
    schools = pd.read_csv(source / "schools.csv", dtype=str)
    schools.assign(earliest=schools["latest"]).to_csv(folder / "schools.csv", index=False)
    settings = re.sub(r"(?m)^(school|alight)_sec.*$", "", (source / "settings.toml").read_text())
    (folder / "settings.toml").write_text(f"{settings}\nschool_sec = 0\nalight_sec = 0\n")
    return folder


def search(district: sbrp.District, seconds: float) -> tuple[sbrp.Result, list[tuple[float, int]]]:
    """The result, and when each count of buses was reached."""
    began, history = time.perf_counter(), []

    def note(progress: Progress) -> None:
        if progress.buses is not None and not progress.students_unserved:
            history.append((time.perf_counter() - began, progress.buses))

    return sbrp.solve(district, time_limit=seconds, monitor=sbrp.Monitor(note)), history


def peer(problem: Problem, buses: int, seconds: float) -> sbrp.Result:
    ticks = np.ceil(problem.times.rows() * TICKS).astype(np.uint32)
    model, (kind,) = vroom.Input(), problem.fleet
    model.set_durations_matrix("car", ticks)
    start, end = problem.depots(kind)
    costs = vroom.VehicleCosts(fixed=BUS_COST, per_hour=3600)
    for bus in range(buses):
        model.add_vehicle(vroom.Vehicle(bus, start, end, capacity=[kind.capacity], costs=costs))
    for node, pickup in enumerate(problem.pickups):
        school = problem.places[len(problem.pickups) + pickup.school]
        bell = round(problem.district.schools[pickup.school].latest * TICKS)
        dwell = math.ceil(pickup.dwell * TICKS - 1e-6)
        ride = max(int(pickup.ride_limit * TICKS), dwell + int(ticks[pickup.stop, school]))
        model.add_shipment(
            vroom.ShipmentStep(
                node,
                pickup.stop,
                default_service=dwell,
                time_windows=[vroom.TimeWindow(bell - ride, bell)],
            ),
            vroom.ShipmentStep(node, school, time_windows=[vroom.TimeWindow(bell, bell)]),
            amount=vroom.Amount([pickup.students]),
        )
    solution = model.solve(exploration_level=5, nb_threads=2, timeout=timedelta(seconds=seconds))
    tours = [tour_of(steps, problem) for _, steps in solution.routes.groupby("vehicle_id")]
    return publish(named(routes_of(tours, problem)), problem.times, "vroom")


def tour_of(steps: pd.DataFrame, problem: Problem) -> Tour:
    """Deliveries in a row at one school are one visit."""
    pickups = problem.pickups
    nodes = [
        int(node) if kind == "pickup" else len(pickups) + pickups[int(node)].school
        for kind, node in zip(steps["type"], steps["id"], strict=True)
        if kind in ("pickup", "delivery")
    ]
    return Tour(0, tuple(node for node, _ in groupby(nodes)))


if __name__ == "__main__":
    main()
