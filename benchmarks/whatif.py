"""How many students keep their bus when stops are added, and whether locked buses stay put."""

import random
import time
from dataclasses import replace

import harness

import sbrp_core as sbrp
from sbrp_core.exports.district_files import district_files
from sbrp_core.model.places import Point


def with_new_stops(district: sbrp.District, number: int, seed: int) -> sbrp.District:
    """Each is as large as some stop, and halfway from it to another stop of its school."""
    rng, added = random.Random(seed), []
    for k in range(number):
        like = rng.choice(district.stops)
        other = rng.choice([stop for stop in district.stops if stop.school_id == like.school_id])
        assert like.point and other.point, "the district needs coordinates"
        point = Point(*((a + b) / 2 for a, b in zip(like.point, other.point, strict=True)))
        added.append(replace(like, id=f"new{k + 1}", name="", point=point))
    return replace(district, stops=(*district.stops, *added))


def main() -> None:
    parser = harness.parser(__doc__, "a district, such as RSRB01")
    parser.add_argument("--stops", type=int, default=5, help="how many to add")
    parser.add_argument("--trials", type=int, default=5)
    parser.add_argument("--time-limit", type=float, default=10)
    arguments = parser.parse_args()
    district = sbrp.read_district(arguments.data)
    first = sbrp.solve(district, time_limit=3 * arguments.time_limit)
    print(f"{first.buses} buses for {district.students:,} students at first.\n")
    titles = ("Trial", "Aim", "Locked", "Buses", "Keep their bus", "Keep their time")
    harness.header(*titles, "Locked buses changed", "Seconds", "Referee")
    for trial in range(arguments.trials):
        grown = with_new_stops(district, arguments.stops, trial)
        aims = [(True, ()), (True, first.plan.routes[trial % 2 :: 2])]
        for least_change, locked in aims + [(False, routes) for _, routes in aims] * (trial == 0):
            began = time.perf_counter()
            result = sbrp.replan(
                grown,
                first.plan,
                least_change=least_change,
                locked=[route.bus for route in locked],
                time_limit=arguments.time_limit,
            )
            seconds = time.perf_counter() - began
            found = sbrp.compare(district, first.plan, result.plan, after_district=grown)
            with harness.scratch() as folder:
                for name, content in district_files(grown).items():
                    (folder / name).write_bytes(content)
                sbrp.write_result(grown, result, folder / "out")
                verdict = harness.verdict(arguments.referee, folder, folder / "out")
            harness.row(
                *(trial, "least change" if least_change else "cheapest", len(locked), result.buses),
                *(
                    f"{1 - n / district.students:.1%}"
                    for n in (found.change_bus, found.change_time)
                ),
                *(len(set(locked) - set(result.plan.routes)), f"{seconds:.1f}", verdict),
            )


if __name__ == "__main__":
    main()
