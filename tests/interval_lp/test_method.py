from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings

from sbrp_core import InputError, selis_lp
from sbrp_core.interval_lp.loop import run_program
from sbrp_core.interval_lp.wording import why_it_ended
from sbrp_core.robust.run import Ending, Role
from tests.interval_lp.programs import (
    FARM,
    INEQUALITIES,
    best_corner,
    ends,
    made,
    parsed,
    programs,
    tightest_table,
    violation,
    worst_violations,
)


@settings(max_examples=80)
@given(programs())
def test_each_scenario_is_the_worst_corner_inside_the_intervals_and_is_solved(program):
    check_against_corners(program)


def check_against_corners(program):
    run, (low, high) = run_program(program), ends(program)
    for scenario in run.scenarios:
        table = program.table(scenario.data)
        assert (low <= table).all() and (table <= high).all()
        status, objective = best_corner(program, table)
        assert scenario.status == status
        assert objective is None or scenario.optimum.objective == pytest.approx(objective, abs=1e-6)
    for before, scenario in pairwise(run.scenarios):
        x, table = before.optimum.x, program.table(scenario.data)
        reached = list(map(violation, table, program.senses, [x] * len(table)))
        assert reached == pytest.approx(worst_violations(program, x), abs=1e-6)
        assert scenario.violations == pytest.approx(reached, abs=1e-6)
        moved = table != program.table(before.data)
        assert not moved[:, :-1][:, x < 1e-9].any()
        assert not moved[np.array(reached) < 1e-9].any()
    return run


@settings(max_examples=80)
@given(programs(senses=INEQUALITIES))
def test_with_inequalities_the_last_optimum_is_that_of_the_tightest_data(program):
    check_against_tightest(program)


def check_against_tightest(program):
    run = run_program(program)
    status, objective = best_corner(program, tightest_table(program))
    if run.scenarios[-1].optimum is not None:
        assert (run.ending, run.repeats) == (Ending.REPEATED, len(run.scenarios) - 1)
        assert run.objectives[-1] == pytest.approx(objective, abs=1e-6)
    elif run.scenarios[-1].status == "infeasible":
        assert status == "infeasible"
    return run


def one_at_a_time(n):
    """The cheapest of `n` goods turns out to take more room, and then the next, and so on."""
    return made(100 - np.arange(n) / 10, [[1] * n + [8]], [[3] * n + [8]], ["<="])


def test_the_default_count_allows_a_scenario_for_every_interval():
    run = run_program(one_at_a_time(55))
    assert (len(run.scenarios), run.ending) == (56, Ending.REPEATED)
    assert run.objectives[-1] == pytest.approx(100 * 8 / 3)
    assert not run.always_basic.any()


def test_a_run_cut_short_closes_with_the_tightest_data():
    run = run_program(one_at_a_time(5), max_scenarios=3)
    assert [each.role for each in run.scenarios] == [Role.NOMINAL, Role.HOSTILE, Role.CLOSING]
    assert run.ending == Ending.COUNT
    assert run.objectives[-1] == pytest.approx(100 * 8 / 3)


def test_the_farm_from_arrays_and_from_its_table():
    # 6w + 4m = 24 meets w + 2m = 6 at (3, 1.5), and 7w + 4m = 22 meets it at (2, 2).
    run = selis_lp([5, 4], A=([[5, 4], [1, 2]], [[7, 4], [1, 2]]), b=([22, 6], [26, 6]))
    assert run.objectives == pytest.approx([21, 18]) == run_program(parsed(FARM)).objectives
    assert run.ranges == pytest.approx(np.array([[2, 3], [1.5, 2]]))
    assert run.always_basic.all()
    assert run.scenarios[1].violations == pytest.approx([5, 0])


def test_an_equality_swings_until_a_scenario_comes_back():
    problem = {"A_eq": ([[1]], [[3]]), "b_eq": ([6], [12])}
    run = selis_lp([1], **problem)
    assert run.objectives == pytest.approx([9 / 2, 6 / 3, 12 / 1])
    assert (run.ending, run.repeats) == (Ending.REPEATED, 1)
    assert "repeat scenario 1" in why_it_ended(run)
    short = selis_lp([1], **problem, max_scenarios=2)
    assert (len(short.scenarios), short.ending) == (2, Ending.COUNT)


def test_a_basic_variable_may_be_zero():
    # Two equalities need two basic variables, and the only point is (1, 0).
    (optimum,) = selis_lp([1, 1], A_eq=[[1, 1], [1, -1]], b_eq=[1, 1]).optima
    assert (optimum.x.tolist(), optimum.basic.tolist()) == ([1, 0], [True, True])


@pytest.mark.parametrize(
    ("problem", "statuses"),
    [
        ({"A": [[1, -1]], "b": [1]}, ["unbounded"]),
        ({}, ["unbounded"]),
        ({"A": [[0, 0]], "b": [-1]}, ["infeasible"]),
        ({"A": [[1, -1], [-1, 1]], "b": [-1, -1]}, ["infeasible"]),  # and so is its dual
        ({"A": [[1, 1], [-1, -1]], "b": ([2, -3], [6, -3])}, ["optimal", "infeasible"]),
        ({"A_eq": ([[1, 0]], [[1, 2]]), "b_eq": [4]}, ["optimal", "optimal"]),
    ],
)
def test_a_scenario_without_an_optimum_is_a_result(problem, statuses):
    run = selis_lp([1, 1], **problem)
    assert [scenario.status for scenario in run.scenarios] == statuses
    assert (run.ending == Ending.NO_OPTIMUM) == (statuses[-1] != "optimal")
    assert len(run.objectives) == statuses.count("optimal")


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        ({"A": [[1, 1]]}, "b: It is missing"),
        ({"A": [[1, 1]], "b": (22, 26)}, r"A: Its shape is \(1, 2\)"),
        ({"A": [[1, 1]], "b": ([3], [2])}, r"b: Entry \[0\] has its low above its high"),
        ({"A_eq": [[1, np.nan]], "b_eq": [1]}, r"A_eq: Entry \[0, 1\] is not a finite"),
        ({"A": [[1, 1e-12]], "b": [1]}, "Choose units"),
        ({"A": [[1, 1], [1]], "b": [1, 1]}, "no array of numbers"),
        ({"max_scenarios": 0}, "too few"),
    ],
)
def test_wrong_arrays_are_refused(problem, words):
    with pytest.raises(InputError, match=words):
        selis_lp([1, 1], **problem)
