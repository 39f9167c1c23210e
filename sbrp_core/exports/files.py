"""The set of files that a plan, or a SELIS run, is handed over as."""

import json
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from sbrp_core.exports.boarding_list import BOARDING_LIST, boarding_csv
from sbrp_core.exports.csv_files import edges_csv, plan_csv, scenarios_csv, unserved_csv
from sbrp_core.exports.folder import write_files
from sbrp_core.exports.summary import json_bytes, result_summary, run_summary
from sbrp_core.exports.times_file import TIMES_FILE, times_csv
from sbrp_core.model.district import District
from sbrp_core.model.plan import Plan
from sbrp_core.model.result import Result
from sbrp_core.robust.run import SelisRun

RESULT_FILES = ("plan.csv", "summary.json", "unserved.csv")
RUN_ONLY_FILES = ("scenarios.csv", "edges.csv", "plan.pdf")


def result_names(district: District) -> tuple[str, ...]:
    """The files that a plan for this district is written as."""
    extras = {BOARDING_LIST: bool(district.boardings), TIMES_FILE: district.timed_on_roads}
    return (*RESULT_FILES, *(name for name, written in extras.items() if written))


def result_files(
    district: District, result: Result, other_plans: Iterable[Plan] = ()
) -> dict[str, bytes]:
    files = {
        "plan.csv": plan_csv(district, result.plan),
        "summary.json": json_bytes(result_summary(district, result)),
        "unserved.csv": unserved_csv(district, result.plan),
    }
    if district.boardings:
        files[BOARDING_LIST] = boarding_csv(district, result.plan)
    if district.timed_on_roads:
        files[TIMES_FILE] = times_csv(district, [result.plan, *other_plans])
    return files


def run_files(run: SelisRun) -> dict[str, bytes]:
    """A finished run's files, but for the PDF, which takes longer to make."""
    plans = [scenario.result.plan for scenario in run.scenarios]
    return result_files(run.district, run.robust, plans) | {
        "summary.json": json_bytes(run_summary(run)),
        "scenarios.csv": scenarios_csv(run),
        "edges.csv": edges_csv(run),
    }


def write_result(district: District, result: Result, folder: str | PathLike[str]) -> None:
    """Write plan.csv, summary.json and unserved.csv, in place of any earlier results."""
    _replace_results(result_files(district, result), Path(folder))


def write_run(run: SelisRun, folder: str | PathLike[str]) -> None:
    """Write the robust plan's files, scenarios.csv, edges.csv and plan.pdf."""
    # The tables go first, so that the plan is safe whatever becomes of the PDF.
    _replace_results(run_files(run), Path(folder))
    from sbrp_core.exports.pdf.document import plan_pdf

    write_files({"plan.pdf": plan_pdf(run.district, run.robust, run)}, Path(folder))


def _replace_results(files: dict[str, bytes], folder: Path) -> None:
    """An earlier run's PDF beside a newer plan.csv would send a driver the wrong way."""
    write_files(files, folder, remove=[name for name in _extras_in(folder) if name not in files])


def _extras_in(folder: Path) -> list[str]:
    """The files beyond `RESULT_FILES` that the folder's summary says were written with it."""
    try:
        summary = json.loads((folder / "summary.json").read_bytes())
    except (OSError, ValueError):
        return []
    if not isinstance(summary, dict) or "format_version" not in summary:
        return []
    extras = {"scenarios": RUN_ONLY_FILES, "longest_walk_m": (BOARDING_LIST,)}
    return [name for key, names in extras.items() if key in summary for name in names]
