"""Seconds to make each hand-over file for a large district, the board's stress tests included."""

import time
from collections.abc import Callable
from functools import partial

import harness

import sbrp_core as sbrp
from sbrp_core.exports.geojson import plan_geojson
from sbrp_core.exports.pdf.document import PARTS, report_pdf
from sbrp_core.exports.report import Report
from sbrp_core.exports.workbook import plan_xlsx

FILES: dict[str, Callable[[Report], bytes]] = {
    **{f"PDF, {part}": partial(report_pdf, part=part) for part in PARTS},
    "Workbook": plan_xlsx,
    "GeoJSON": plan_geojson,
}


def main() -> None:
    parser = harness.parser(__doc__, data="a district's folder")
    parser.add_argument("--time-limit", type=float, default=20, help="for the untimed solving")
    arguments = parser.parse_args()
    district = sbrp.read_district(arguments.data)
    run = sbrp.selis(district, time_limit=arguments.time_limit, max_scenarios=2)
    print(f"{len(district.stops):,} stops, {run.robust.buses:,} buses\n")
    harness.header("File", "Seconds", "MB")
    for name, make in FILES.items():
        began = time.perf_counter()
        content = make(Report(district, run.robust, run))  # afresh, so that nothing is cached
        harness.row(name, f"{time.perf_counter() - began:.1f}", f"{len(content) / 1e6:.2f}")


if __name__ == "__main__":
    main()
