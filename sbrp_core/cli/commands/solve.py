"""Make one plan that keeps every rule with every leg at its slowest."""

from argparse import ArgumentParser, Namespace

from sbrp_core.cli import options
from sbrp_core.cli.exit_codes import Exit
from sbrp_core.cli.report import describe, file_warnings, say
from sbrp_core.cli.watching import watched
from sbrp_core.engines.solve import solve
from sbrp_core.exports.files import PDF, result_names, write_result


def add_arguments(parser: ArgumentParser) -> None:
    options.add_district(parser)
    options.add_out(parser)
    options.add_solving(parser)
    options.add_paper(parser, None, help="print the plan too, as plan.pdf on paper of this size")
    parser.add_argument(
        "--iterations",
        type=options.number(1, 1e12, int),
        metavar="N",
        help="search for so many steps, which gives the same plan every time",
    )


def run(arguments: Namespace) -> int:
    district = options.district_of(arguments)
    files = (*result_names(district), *([PDF] if arguments.paper else []))
    options.check_out(arguments, files)
    with watched() as monitor:
        result = solve(
            district,
            engine=arguments.engine,
            time_limit=arguments.time_limit,
            iterations=arguments.iterations,
            seed=arguments.seed,
            monitor=monitor,
        )
    write_result(district, result, arguments.out, paper=arguments.paper)
    warnings = file_warnings(district, result, printed=PDF in files)
    say([*describe(district, result), *warnings, f"Written to {arguments.out}: {', '.join(files)}"])
    return Exit.of(result)
