"""SELIS for a linear program: solve, find the data most hostile to that optimum, and solve again.

With inequalities only, the last optimum is that of the tightest data. Coefficients only ever move
to their tight ends, so each scenario's region contains the tightest one. While an optimum breaks a
tightest row, NLP2-3 moves another coefficient, which can happen once for each interval. When none
moves, the optimum lies in the tightest region, and is the best of a region that contains it.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sbrp_core.interval_lp.hostile import hostile_data, violations
from sbrp_core.interval_lp.optimum import lp2_1, lp2_2, solve_program
from sbrp_core.interval_lp.program import Data, Program
from sbrp_core.interval_lp.run import LpRun, LpScenario
from sbrp_core.robust.run import Ending, Role, SelisOptions

WITH_EQUALITIES = 50
"""The default count of scenarios where equalities may swing for long before one repeats."""


def run_program(program: Program, max_scenarios: int | None = None) -> LpRun:
    *_, finished = growing_runs(program, max_scenarios)
    return finished


def growing_runs(program: Program, max_scenarios: int | None = None) -> Iterator[LpRun]:
    """The run after each scenario, and last of all with its ending."""
    most = SelisOptions(max_scenarios=max_scenarios).max_scenarios or _default_count(program)
    run = LpRun(program=program, scenarios=(_nominal(program),))
    while run.ending is None:
        yield run
        run = _next_scenario(run, most)
    yield run


def _default_count(program: Program) -> int:
    """With inequalities only, the loop ends before this: see above."""
    return WITH_EQUALITIES if program.has_equalities else program.intervals + 2


def _next_scenario(run: LpRun, most: int) -> LpRun:
    program, last = run.program, run.scenarios[-1]
    if last.optimum is None:
        return replace(run, ending=Ending.NO_OPTIMUM)
    x = last.optimum.x
    data, role = hostile_data(program, last.data, x), Role.HOSTILE
    for earlier in run.scenarios:
        if earlier.data.same_as(data):
            return replace(run, ending=Ending.REPEATED, repeats=earlier.number)

    number, ending = len(run.scenarios), None
    if not program.has_equalities and number + 1 >= most:
        # As with the buses, a run that is cut short still ends on the robust answer.
        data, role, ending = program.tightest, Role.CLOSING, Ending.COUNT
    elif number >= most:
        return replace(run, ending=Ending.COUNT)

    shift = Data(*map(np.subtract, data, last.data))
    status, optimum = solve_program(lp2_2(program, last.data, shift))
    scenario = LpScenario(
        number=number,
        role=role,
        data=data,
        status=status,
        optimum=optimum,
        violations=program.by_row(*violations(data, x)),
    )
    return replace(run, scenarios=(*run.scenarios, scenario), ending=ending)


def _nominal(program: Program) -> LpScenario:
    status, optimum = solve_program(lp2_1(program))
    return LpScenario(
        number=0,
        role=Role.NOMINAL,
        data=program.nominal,
        status=status,
        optimum=optimum,
        violations=np.zeros(len(program.rows)),
    )
