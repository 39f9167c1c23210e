"""The stress test, breaking points and the sweep, on Park's districts."""

import json
import math
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import harness

import sbrp_core as sbrp
from sbrp_core.evidence.stress import MORNINGS
from sbrp_core.evidence.sweep import INTERVALS, growing, new_sweep
from sbrp_core.exports.csv_files import plan_csv

SMALL, LARGE = "RSRB02", "RSRB08"
EITHER_SIDE = 0.01
"""Per cent below and above a breaking point."""


def main() -> None:
    parser = harness.parser(__doc__, "the folder with Park's districts")
    parser.add_argument("--time-limit", type=float, default=15, help="seconds for each plan")
    parser.add_argument("--only", choices=("stress", "sweep"))
    arguments = parser.parse_args()
    harness.compile_search()
    if arguments.only != "sweep":
        harness.header(
            "District", "Plan for", "Buses", "Clean at ±10%", "Command, s", "Referee agrees"
        )
        for name, interval in ((SMALL, 0), (SMALL, 10), (LARGE, 0), (LARGE, 10)):
            with harness.scratch() as out:
                referee = arguments.referee if name == SMALL else None
                stress(arguments.data / name, interval, out, arguments.time_limit, referee)
    if arguments.only != "stress":
        sweep(arguments.data / SMALL)


def stress(folder: Path, interval: int, out: Path, limit: float, referee: Path | None) -> None:
    solved = harness.command("solve", folder, out, "--interval", interval, "--time-limit", limit)
    flags = ("--interval", 10, "--mornings", MORNINGS)
    run = harness.command("stress", folder, out, out / "plan.csv", *flags)
    clean = json.loads((out / "stress.json").read_text())["mornings_all_rules_kept"]
    agreed = "not asked" if referee is None else agreement(folder, out, referee)
    harness.row(
        folder.name, f"±{interval}%", solved.summary["buses"], clean, f"{run.seconds:.1f}", agreed
    )


def agreement(folder: Path, out: Path, referee: Path) -> str:
    """The referee judges each bus alone and without its times, on either side of its point."""
    district = sbrp.read_district(folder)
    plan = sbrp.read_plan(out / "plan.csv", district)
    routes = {route.bus: route for route in plan.routes}

    def holds(bus: str, pct: float) -> bool:
        visits = tuple(replace(visit, time=None) for visit in routes[bus].visits)
        alone = sbrp.Plan((replace(routes[bus], visits=visits),))
        (out / "bus.csv").write_bytes(plan_csv(district, alone))
        words = [sys.executable, referee, folder, out / "bus.csv", f"--interval={pct}"]
        done = subprocess.run(list(map(str, words)), capture_output=True, check=False)
        return not any(fault.startswith("bus") for fault in json.loads(done.stdout)["faults"])

    def agrees(bus: str, pct: float | None) -> bool:
        if pct is None or pct == math.inf:
            return not holds(bus, 0) if pct is None else holds(bus, 1000)
        return holds(bus, pct - EITHER_SIDE) and not holds(bus, pct + EITHER_SIDE)

    points = sbrp.breaking_points(district, plan)
    return (
        f"{sum(agrees(point.bus, point.slowdown_pct) for point in points)} of {len(points)} buses"
    )


def sweep(folder: Path) -> None:
    began, arrived = time.perf_counter(), {}
    curve = empty = new_sweep(sbrp.read_district(folder), INTERVALS, MORNINGS, seed=0)
    for curve in growing(empty, "auto", None, ()):
        arrived[curve.points[0].interval_pct] = time.perf_counter() - began
    print()
    harness.header("Plan for", "Buses", "Cost", f"Clean at ±{curve.tested_pct:g}%", "Arrived, s")
    for point in curve.points:
        result, pct = point.result, point.interval_pct
        cells = (result.buses, f"{result.cost:,.0f}", point.mornings_all_rules_kept)
        harness.row(f"±{pct:g}%", *cells, f"{arrived[pct]:.1f}")
    print(*curve.notes, sep="\n")


if __name__ == "__main__":
    main()
