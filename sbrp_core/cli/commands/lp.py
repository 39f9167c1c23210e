"""Run the scenarios of any linear program whose constraints hold intervals."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from sbrp_core.cli import options
from sbrp_core.cli.exit_codes import Exit
from sbrp_core.cli.report import MOST_LISTED, say
from sbrp_core.exports.folder import check_writable, write_files
from sbrp_core.interval_lp.files import FILES, run_files
from sbrp_core.interval_lp.reading import read_program
from sbrp_core.interval_lp.run import LpRun
from sbrp_core.interval_lp.wording import RANGES_CAVEAT, figure, outcome, why_it_ended
from sbrp_core.model.errors import Fault, InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        type=Path,
        metavar="FILE.csv",
        help="a table or workbook with the columns row, one for each variable, sense and rhs; "
        "1..2 is an interval, and the objective's sense is max or min",
    )
    options.add_out(parser)
    parser.add_argument(
        "--max-scenarios",
        type=options.number(1, 10_000, int),
        metavar="N",
        help="default: as many as inequalities need, or 50 with equalities",
    )


def run(arguments: Namespace) -> int:
    from sbrp_core.interval_lp.loop import run_program  # other commands need not wait for Pyomo

    program = read_program(arguments.file)
    if arguments.file.resolve() in [(arguments.out / name).resolve() for name in FILES]:
        message = "The results would replace this file."
        raise InputError(Fault(str(arguments.file), None, message, "Choose another --out."))
    check_writable(arguments.out, FILES)
    finished = run_program(program, arguments.max_scenarios)
    write_files(run_files(finished), arguments.out)
    say([*_describe(finished), f"Written to {arguments.out}: {', '.join(FILES)}"])
    return Exit.OK


def _describe(finished: LpRun) -> Iterator[str]:
    for scenario in finished.scenarios:
        yield f"Scenario {scenario.number} ({scenario.role}): {outcome(scenario)}"
    yield from (why_it_ended(finished), "")
    if (ranges := finished.ranges) is None:
        return
    seen = list(zip(finished.program.variables, ranges, finished.always_basic, strict=True))
    for name, (low, high), basic in seen[:MOST_LISTED]:
        yield f"{name}: {figure(low)} to {figure(high)}{', always basic' if basic else ''}"
    if len(seen) > MOST_LISTED:
        yield f"The other {len(seen) - MOST_LISTED:,} are in ranges.csv."
    yield from (RANGES_CAVEAT, "")
