"""Time and memory on generated districts, up to the limit and one stop past it."""

import math
import time
from pathlib import Path

import harness
import numpy as np
import pandas as pd

import sbrp_core as sbrp
from sbrp_core.engines.budget import Progress
from sbrp_core.model.district import MAX_STOPS

STOPS_A_SCHOOL = 40
STOPS_A_SQUARE_KM = 5


def main() -> None:
    parser = harness.parser(__doc__, data=None)
    parser.add_argument(
        "--stops", type=int, nargs="+", default=[2000, 5000, MAX_STOPS, MAX_STOPS + 1]
    )
    parser.add_argument("--time-limit", type=float, default=30)
    arguments = parser.parse_args()
    harness.compile_search()
    harness.header("Stops", "Buses", "Command, s", "MB", "Referee", "First plan, s")
    # A child's peak memory counts its parent's, so the commands go before any solving here.
    with harness.scratch() as folder:
        rows = [
            measure(folder / str(n), n, arguments.time_limit, arguments.referee)
            for n in arguments.stops
        ]
        for stops, cells in zip(arguments.stops, rows, strict=True):
            first = f"{first_plan(folder / str(stops)):.1f}" if stops <= MAX_STOPS else ""
            harness.row(stops, *cells, first)


def measure(folder: Path, stops: int, time_limit: float, referee: Path | None) -> list[object]:
    generate(folder, stops)
    run = harness.command("solve", folder, folder / "out", "--time-limit", time_limit)
    verdict = (
        harness.verdict(referee, folder, folder / "out", "--interval", 10) if run.summary else ""
    )
    return [
        run.summary.get("buses", "refused"),
        f"{run.seconds:.1f}",
        round(run.megabytes),
        verdict,
    ]


def first_plan(folder: Path) -> float:
    """Seconds to read the district and return the first plan found, checked and timetabled."""

    def stop_at_first(progress: Progress) -> None:
        if progress.buses is not None:
            monitor.cancel()

    monitor, began = sbrp.Monitor(stop_at_first), time.perf_counter()
    sbrp.solve(sbrp.read_district(folder), monitor=monitor)
    return time.perf_counter() - began


def generate(folder: Path, stops: int) -> None:
    """Schools in three tiers, scattered over a square, each with its stops around it."""
    rng, side = np.random.default_rng(stops), 1000 * math.sqrt(stops / STOPS_A_SQUARE_KM)
    schools = pd.DataFrame(rng.uniform(0, side, (stops // STOPS_A_SCHOOL, 2)), columns=["x", "y"])
    tier = rng.choice(["07", "08", "09"], len(schools)).tolist()
    schools["school_id"] = [f"school{at}" for at in schools.index]
    schools["earliest"] = [f"{hour}:10" for hour in tier]
    schools["latest"] = [f"{hour}:25" for hour in tier]

    table = schools.iloc[rng.integers(len(schools), size=stops)][["school_id", "x", "y"]]
    table[["x", "y"]] += rng.uniform(-4000, 4000, (stops, 2))
    table["stop_id"], table["students"] = range(stops), rng.integers(1, 13, stops)

    folder.mkdir()
    schools.to_csv(folder / "schools.csv", index=False)
    table.to_csv(folder / "stops.csv", index=False)
    (folder / "fleet.csv").write_text(
        "vehicle_type,count,capacity,fixed_cost,cost_per_hour,depot_id,x,y\n"
        f"large,{stops // 8},66,300,60,west,{side / 4},{side / 2}\n"
        f"small,{stops // 20},30,220,45,east,{3 * side / 4},{side / 2}\n"
    )


if __name__ == "__main__":
    main()
