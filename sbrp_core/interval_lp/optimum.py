"""LP2-1 and LP2-2, equations 15 to 27: the program under one scenario."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from pyomo.core import (
    ConcreteModel,
    ConstraintList,
    NonNegativeReals,
    Objective,
    Var,
    maximize,
    minimize,
    quicksum,
)

from sbrp_core.engines.highs import Verdict, solve_model
from sbrp_core.interval_lp.program import RESCALE, Data, Program
from sbrp_core.interval_lp.run import Optimum, Solution
from sbrp_core.model.arrays import Floats
from sbrp_core.model.errors import Fault, InputError

Rows = Iterator[Any]

# The simplex method ends on a basis, and without presolve it tells infeasible from unbounded.
SIMPLEX = {"solver": "simplex", "presolve": "off"}
# HiGHS's own tolerance stops too soon where profits are small beside the constraints' numbers.
STRICT = {"dual_feasibility_tolerance": 1e-10}


def lp2_1(program: Program) -> ConcreteModel:
    """(15) The program with every coefficient at the middle of its interval."""
    model, data = ConcreteModel("LP2-1"), program.nominal
    model.x = eq19_variables(program)
    model.eq16 = eq16_objective(program, model.x)
    model.eq17 = family(eq17_inequalities(data, model.x))
    model.eq18 = family(eq18_equalities(data, model.x))
    return model


def lp2_2(program: Program, data: Data, shift: Data) -> ConcreteModel:
    """(24) The program after `shift` moves its data. Its objective and (27) are LP2-1's."""
    model = ConcreteModel("LP2-2")
    model.x = eq19_variables(program)
    model.eq16 = eq16_objective(program, model.x)
    model.eq25 = family(eq25_shifted_inequalities(data, shift.A, shift.b, model.x))
    model.eq26 = family(eq26_shifted_equalities(data, shift.A_eq, shift.b_eq, model.x))
    return model


def eq16_objective(program: Program, x: Var) -> Objective:
    """(16) z = c x. The paper only maximises."""
    # Zeros are kept here, so that HiGHS hears of every variable.
    z = quicksum(c * x[j] for j, c in enumerate(program.c.tolist()))
    return Objective(expr=z, sense=maximize if program.maximize else minimize)


def eq17_inequalities(data: Data, x: Var) -> Rows:
    """(17) A x <= b"""
    for a, b in zip(data.A, data.b, strict=True):
        yield _dot(a, x) <= b


def eq18_equalities(data: Data, x: Var) -> Rows:
    """(18) A_eq x = b_eq"""
    for a, b in zip(data.A_eq, data.b_eq, strict=True):
        yield _dot(a, x) == b


def eq19_variables(program: Program) -> Var:
    """(19) x >= 0"""
    return Var(range(len(program.c)), domain=NonNegativeReals, initialize=0)


def eq25_shifted_inequalities(data: Data, epsilon: Floats, delta: Floats, x: Var) -> Rows:
    """(25) (A + ε) x <= b + δ"""
    for a, b in zip(data.A + epsilon, data.b + delta, strict=True):
        yield _dot(a, x) <= b


def eq26_shifted_equalities(data: Data, epsilon_eq: Floats, delta_eq: Floats, x: Var) -> Rows:
    """(26) (A_eq + ε_eq) x = b_eq + δ_eq"""
    for a, b in zip(data.A_eq + epsilon_eq, data.b_eq + delta_eq, strict=True):
        yield _dot(a, x) == b


def solve_program(model: ConcreteModel) -> Solution:
    outcome = solve_model(model, options=SIMPLEX | STRICT, with_basis=True)
    if outcome.status in (Verdict.FEASIBLE, Verdict.NO_SOLUTION):  # large ones cannot meet ours
        outcome = solve_model(model, options=SIMPLEX, with_basis=True)
    if outcome.status == Verdict.INFEASIBLE:
        return Solution("infeasible")
    if outcome.status == Verdict.UNBOUNDED:
        return Solution("unbounded")
    if outcome.status != Verdict.OPTIMAL or outcome.objective is None:
        raise badly_scaled(model.name)
    x = np.array([max(0.0, variable.value) for variable in model.x.values()])
    basic = np.array([variable.name in outcome.basis for variable in model.x.values()])
    return Solution("optimal", Optimum(outcome.objective + 0.0, x, basic))  # never -0.0


def family(rows: Iterable[Any]) -> ConstraintList:
    return ConstraintList(rule=list(rows))


def badly_scaled(model: str) -> InputError:
    message = "The numbers differ too much in size for the solver to be sure of its answer."
    return InputError(Fault(model, None, message, RESCALE))


def _dot(a: Floats, x: Var) -> Any:
    # A row of zeros keeps one term, or Python would judge the constraint in place of HiGHS.
    return quicksum(float(a[j]) * x[j] for j in np.flatnonzero(a).tolist() or [0])
