"""The general method as a function on arrays."""

from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from sbrp_core.interval_lp.program import LARGEST, RESCALE, SMALLEST, Data, Program, Sense
from sbrp_core.interval_lp.run import LpRun
from sbrp_core.model.arrays import Bools, Floats
from sbrp_core.model.errors import Fault, InputError


def selis_lp(
    c: ArrayLike,
    *,
    A: ArrayLike | None = None,
    b: ArrayLike | None = None,
    A_eq: ArrayLike | None = None,
    b_eq: ArrayLike | None = None,
    maximize: bool = True,
    max_scenarios: int | None = None,
) -> LpRun:
    """Run SELIS on `max c x` subject to `A x <= b`, `A_eq x = b_eq` and `x >= 0`.

    Each of `A`, `b`, `A_eq` and `b_eq` is an array, or a pair `(low, high)` of arrays.
    An infeasible or unbounded scenario raises nothing: it is the run's last.
    """
    from sbrp_core.interval_lp.loop import run_program  # Pyomo is slow to import

    costs = _numbers("c", c)
    if costs.ndim != 1 or not costs.size:
        _refuse("c", f"Its shape is {costs.shape}.", "Give one number for each variable.")
    inequalities = _constraints("", A, b, len(costs))
    equalities = _constraints("_eq", A_eq, b_eq, len(costs))
    low, high = (Data(*ends) for ends in zip(*inequalities, *equalities, strict=True))
    senses = (Sense.AT_MOST,) * len(low.b) + (Sense.EQUAL,) * len(low.b_eq)
    program = Program(
        c=costs,
        maximize=maximize,
        low=low,
        high=high,
        variables=tuple(f"x{j}" for j in range(len(costs))),
        rows=tuple(f"row {i}" for i in range(len(senses))),
        senses=senses,
    )
    return run_program(program, max_scenarios)


def _constraints(
    suffix: str, A: ArrayLike | None, b: ArrayLike | None, variables: int
) -> tuple[Floats, Floats]:
    """A matrix and its right-hand side, each as a pair of ends."""
    if A is None and b is None:
        return np.zeros((2, 0, variables)), np.zeros((2, 0))
    left, right = f"A{suffix}", f"b{suffix}"
    if A is None or b is None:
        _refuse(left if A is None else right, "It is missing.", f"Give both {left} and {right}.")
    matrix, sides = _ends(left, A, 2), _ends(right, b, 1)
    if matrix.shape[1:] != (wanted := (sides.shape[1], variables)):
        remedy = f"Give it a row for each entry of {right} and a column for each of c: {wanted}."
        _refuse(left, f"Its shape is {matrix.shape[1:]}.", remedy)
    return matrix, sides


def _ends(name: str, given: ArrayLike, dimensions: int) -> Floats:
    values = _numbers(name, given)
    if values.ndim == dimensions:
        return np.stack([values, values])
    if values.ndim != dimensions + 1 or len(values) != 2:
        kind = "matrix" if dimensions == 2 else "vector"
        _refuse(name, f"Its shape is {values.shape}.", f"Give a {kind}, or a pair (low, high).")
    _refuse_any(name, values[0] > values[1], "has its low above its high", "Swap them.")
    return values


def _numbers(name: str, given: ArrayLike) -> Floats:
    try:
        values = np.array(given, dtype=float)
    except (TypeError, ValueError):
        _refuse(name, "It is no array of numbers.", "Give rows of one length, in low and high.")
    _refuse_any(name, ~np.isfinite(values), "is not a finite number", "Give it a value.")
    extreme = (values != 0) & ((abs(values) < SMALLEST) | (abs(values) > LARGEST))
    _refuse_any(name, extreme, f"is outside {SMALLEST:g} to {LARGEST:g} in size", RESCALE)
    return values


def _refuse_any(name: str, wrong: Bools, what: str, remedy: str) -> None:
    if wrong.any():
        _refuse(name, f"Entry {np.argwhere(wrong)[0].tolist()} {what}.", remedy)


def _refuse(name: str, message: str, remedy: str) -> NoReturn:
    raise InputError(Fault(name, None, message, remedy))
