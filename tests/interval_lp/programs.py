"""Small programs for tests, and answers found by trying every corner."""

from itertools import combinations, product

import numpy as np
from hypothesis import strategies as st

from sbrp_core.interval_lp.program import Program, Sense, in_paper_form
from sbrp_core.interval_lp.reading import program_of
from sbrp_core.interval_lp.sheet import read_sheet

FARM = """row,wheat,maize,sense,rhs
objective,5,4,max,
water,5..7,4,<=,22..26
land,1,2,<=,6
"""
INEQUALITIES = (Sense.AT_MOST, Sense.AT_LEAST)


def parsed(text):
    return program_of(read_sheet(text if isinstance(text, bytes) else text.encode(), "lp.csv"))


def made(c, low, high, senses, maximize=True):
    bounds = in_paper_form(np.array(low, float), np.array(high, float), senses)
    return Program(
        c=np.array(c, float),
        maximize=maximize,
        low=bounds[0],
        high=bounds[1],
        variables=tuple(f"x{j}" for j in range(len(c))),
        rows=tuple(f"r{i}" for i in range(len(senses))),
        senses=tuple(senses),
    )


def random_program(seed, senses=tuple(Sense), variables=None):
    """Built around a point that the nominal data allow, so that most runs have several steps."""
    random = np.random.default_rng(seed)
    n, m = variables or random.integers(1, 4), random.integers(1, 5)
    chosen = [senses[k] for k in random.integers(len(senses), size=m)]
    A = random.integers(-2, 7, (m, n))
    room = [{"<=": 1, ">=": -1, "=": 0}[sense] * random.integers(16) for sense in chosen]
    middle = np.column_stack([A, A @ random.integers(0, 5, n) + room])
    width = random.choice([0, 0.25, 0.5, 1], middle.shape)
    c, maximize = random.integers(-2, 7, n), bool(random.integers(2))
    return made(c, middle - width, middle + width, chosen, maximize)


def programs(**options):
    return st.integers(0, 10**6).map(lambda seed: random_program(seed, **options))


def ends(program):
    """The tables of low and high ends, with the signs that the user wrote."""
    one, other = program.table(program.low), program.table(program.high)
    return np.minimum(one, other), np.maximum(one, other)


def violation(line, sense, x):
    excess = np.dot(line[:-1], x) - line[-1]
    return max(0, {"<=": excess, ">=": -excess, "=": abs(excess)}[sense])


def row_corners(program):
    for low, high in zip(*ends(program), strict=True):
        yield list(product(*zip(low, high, strict=True)))


def worst_violations(program, x):
    rows = zip(row_corners(program), program.senses, strict=True)
    return [max(violation(line, sense, x) for line in lines) for lines, sense in rows]


def tightest_table(program):
    low, high = ends(program)
    left_high = np.column_stack([high[:, :-1], low[:, -1]])
    left_low = np.column_stack([low[:, :-1], high[:, -1]])
    return np.where([[sense == "<="] for sense in program.senses], left_high, left_low)


def best_corner(program, table):
    """The status and the objective. An optimum that moves with a far wall is unbounded."""
    near, far = (_best_within(program, table, wall) for wall in (1e5, 2e5))
    if near is None:
        return "infeasible", None
    return ("optimal", near) if abs(near - far) < 1e-4 else ("unbounded", None)


def _best_within(program, table, wall):
    n = len(program.c)
    walls = [np.append(unit, at) for unit in np.eye(n) for at in (0, wall)]
    values = []
    for planes in map(np.array, combinations([*table, *walls], n)):
        if abs(np.linalg.det(planes[:, :-1])) > 1e-9:
            x = np.linalg.solve(planes[:, :-1], planes[:, -1])
            broken = max(map(violation, table, program.senses, [x] * len(table)))
            if max(broken, -x.min(), x.max() - wall) < 1e-7:
                values.append(program.c @ x)
    return (max if program.maximize else min)(values, default=None)
