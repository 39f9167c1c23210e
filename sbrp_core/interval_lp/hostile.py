"""NLP2-3, equations 32 to 40: the data that do a given solution the most harm.

As printed, (33) with (39) is infeasible once one row cannot be violated. Here `D` is free, and the
violation is its positive part. No variable stands in two rows, so the greatest sum of `D` also has
the greatest sum of positive parts. For the same reason two linear programs settle the absolute
values of (32): one pushes every `Deq` up, one pushes it down, and each row takes its worse side.
"""

from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Objective, Var, maximize, quicksum

from sbrp_core.engines.highs import Verdict, solve_model
from sbrp_core.interval_lp.optimum import STRICT, Rows, badly_scaled, family
from sbrp_core.interval_lp.program import SMALLEST, Data, Program
from sbrp_core.model.arrays import Bools, Floats

UP, DOWN = 1, -1

ROUNDING = 1e-9
"""A violation below this share of its row's terms is no violation."""


def nlp2_3(program: Program, data: Data, x: Floats, side: int) -> ConcreteModel:
    """The model for the optimum `x` of the scenario `data`. By (40), its variables are free."""
    low, high = program.low, program.high
    model = ConcreteModel("NLP2-3")
    model.epsilon = Var(_cells((low.A < high.A) & (x > 0)))
    model.epsilon_eq = Var(_cells((low.A_eq < high.A_eq) & (x > 0)))
    model.delta, model.D = Var(range(len(data.b))), Var(range(len(data.b)))
    model.delta_eq, model.Deq = Var(range(len(data.b_eq))), Var(range(len(data.b_eq)))
    model.eq32 = eq32_harm(model, side)
    model.eq33 = family(eq33_inequality_violation(model, data, x))
    model.eq34 = family(eq34_equality_violation(model, data, x))
    model.eq35 = family(eq35_to_38_interval(model.epsilon, low.A, data.A, high.A))
    model.eq36 = family(eq35_to_38_interval(model.epsilon_eq, low.A_eq, data.A_eq, high.A_eq))
    model.eq37 = family(eq35_to_38_interval(model.delta, low.b, data.b, high.b))
    model.eq38 = family(eq35_to_38_interval(model.delta_eq, low.b_eq, data.b_eq, high.b_eq))
    return model


def eq32_harm(m: ConcreteModel, side: int) -> Objective:
    """(32) Σ D + Σ |Deq|, with `side * Deq` for the absolute value."""
    return Objective(expr=quicksum(m.D.values()) + side * quicksum(m.Deq.values()), sense=maximize)


def eq33_inequality_violation(m: ConcreteModel, data: Data, x: Floats) -> Rows:
    """(33) ε x − δ − D >= b − A x"""
    for i, slack in enumerate(data.b - data.A @ x):
        yield _dot(m.epsilon, i, x) - m.delta[i] - m.D[i] >= slack


def eq34_equality_violation(m: ConcreteModel, data: Data, x: Floats) -> Rows:
    """(34) ε_eq x − δ_eq − Deq = b_eq − A_eq x"""
    for i, residual in enumerate(data.b_eq - data.A_eq @ x):
        yield _dot(m.epsilon_eq, i, x) - m.delta_eq[i] - m.Deq[i] == residual


def eq35_to_38_interval(shift: Var, low: Floats, now: Floats, high: Floats) -> Rows:
    """(35) to (38), which repeat (28) to (31): a shifted coefficient stays in its interval."""
    for at in shift:
        yield float(low[at] - now[at]), shift[at], float(high[at] - now[at])


def hostile_data(program: Program, data: Data, x: Floats) -> Data:
    """The scenario that breaks `x` the most.

    A coefficient that cannot add to the violation stays as it was: that of a variable at 0, and
    the whole of a row that `x` keeps whatever happens.
    """
    if not program.intervals:
        return data
    x = _without_noise(program, x)
    worst = _solved(program, data, x, UP)
    if program.has_equalities:
        down = _solved(program, data, x, DOWN)
        # From the middle of an interval both sides are as bad. Rounding must not pick one.
        worse = violations(down, x)[1] > violations(worst, x)[1] * (1 + ROUNDING)
        worst = _mixed(down, worst, np.zeros(len(data.b), dtype=bool), worse)
    D, Deq = violations(worst, x)
    return _mixed(worst, data, D > 0, Deq > 0)


def violations(data: Data, x: Floats) -> tuple[Floats, Floats]:
    """By how much `x` breaks each inequality and each equality: (39)'s `D`, and `|Deq|`."""

    def beyond_rounding(excess: Floats, A: Floats, b: Floats) -> Floats:
        return np.where(excess > ROUNDING * (abs(A) @ x + abs(b)), excess, 0.0)

    return (
        beyond_rounding(data.A @ x - data.b, data.A, data.b),
        beyond_rounding(abs(data.A_eq @ x - data.b_eq), data.A_eq, data.b_eq),
    )


def _solved(program: Program, data: Data, x: Floats, side: int) -> Data:
    model = nlp2_3(program, data, x, side)
    if solve_model(model, options=STRICT).status != Verdict.OPTIMAL:
        raise badly_scaled(model.name)
    shifts = (model.epsilon, model.delta, model.epsilon_eq, model.delta_eq)
    return Data(*map(_shifted, shifts, program.low, data, program.high))


def _shifted(shift: Var, low: Floats, now: Floats, high: Floats) -> Floats:
    """Each shift reaches an end of its interval. Taking that end itself makes a repeat exact."""
    moved = now.copy()
    for at in shift:
        moved[at] = high[at] if now[at] + shift[at].value > (low[at] + high[at]) / 2 else low[at]
    return moved


def _mixed(chosen: Data, rest: Data, inequalities: Bools, equalities: Bools) -> Data:
    """The marked rows of `chosen`, and the others of `rest`."""
    marks = (inequalities[:, None], inequalities, equalities[:, None], equalities)
    return Data(*map(np.where, marks, chosen, rest))


def _without_noise(program: Program, x: Floats) -> Floats:
    """Here `x` is a coefficient, and HiGHS drops one that is tiny and refuses one that is huge."""
    ends = np.vstack([program.table(program.low), program.table(program.high)])
    terms, tiny = abs(ends[:, :-1]).max(axis=0) * x, x < SMALLEST
    if (terms[tiny] > 1e-6).any() or max(x.max(), terms.max()) >= 1e15:
        raise badly_scaled("NLP2-3")
    return np.where(tiny, 0.0, x)


def _cells(marked: Bools) -> list[tuple[int, int]]:
    return [(i, j) for i, j in np.argwhere(marked).tolist()]


def _dot(epsilon: Var, i: int, x: Floats) -> Any:
    return quicksum(
        value * epsilon[i, j] for j, value in enumerate(x.tolist()) if (i, j) in epsilon
    )
