"""Name each rule that a plan breaks with every leg at its slowest."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from sbrp_core.cli import options
from sbrp_core.cli.exit_codes import Exit
from sbrp_core.cli.report import conditions, say
from sbrp_core.engines.solve import check
from sbrp_core.inputs.plan_file import read_plan
from sbrp_core.model.figures import bus_figures
from sbrp_core.model.wording import count
from sbrp_core.travel.sources import leg_times


def add_arguments(parser: ArgumentParser) -> None:
    options.add_district(parser)
    parser.add_argument("plan", type=Path, metavar="PLAN.csv", help="the plan to check")


def run(arguments: Namespace) -> int:
    district = options.district_of(arguments)
    plan = read_plan(arguments.plan, district)
    if violations := check(district, plan):
        total = f"{count(len(violations), 'broken rule')} {conditions(district)}."
        say([*map(str, violations), total])
        return Exit.BROKEN_RULE
    times = leg_times(district)
    buses = [bus_figures(route, times) for route in plan.routes if route.calls]
    figures = f"{count(len(buses), 'bus')}, {count(plan.students_routed, 'student')}"
    cost = sum(bus.cost for bus in buses)
    say([f"The plan keeps every rule {conditions(district)}: {figures}, cost {cost:,.2f}."])
    return Exit.OK
