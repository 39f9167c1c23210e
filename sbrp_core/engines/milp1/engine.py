"""Solves MILP1 for the most students, then for the least cost."""

from pyomo.core import ConcreteModel, Constraint, Objective, maximize, value

from sbrp_core.engines.budget import Budget
from sbrp_core.engines.highs import Outcome, Verdict, solve_model
from sbrp_core.engines.milp1.formulation import build_model
from sbrp_core.engines.problem import Problem, Routing, Tour

REPORT_EVERY = 0.25  # seconds


def solve(problem: Problem, budget: Budget, seed: int) -> Routing | None:
    """The best routing found, or None where the budget ran out before there was one.

    Students are left out only once it is proven that no plan carries more.
    """
    if not problem.pickups or not problem.fleet:
        return Routing((), proven=True)
    model = build_model(problem)
    outcome = _run(model, budget, seed)
    if outcome.solved:
        return Routing(_tours(model), proven=outcome.status == Verdict.OPTIMAL)
    return _serve_most(problem, budget, seed) if outcome.status == Verdict.INFEASIBLE else None


def _serve_most(problem: Problem, budget: Budget, seed: int) -> Routing | None:
    model = build_model(problem, serve_all=False)
    if not model.x:
        return Routing((), proven=True)
    model.eq01_cost.deactivate()
    model.most_students = Objective(expr=model.students, sense=maximize)
    if _run(model, budget, seed).status != Verdict.OPTIMAL:
        return None
    tours, cost = _tours(model), value(model.eq01_cost)

    model.most_students.deactivate()
    model.eq01_cost.activate()
    model.as_many_students = Constraint(expr=model.students >= round(value(model.students)))
    cheapest = _run(model, budget, seed)
    if cheapest.solved and value(model.eq01_cost) < cost:
        tours = _tours(model)
    return Routing(tours, proven=cheapest.status == Verdict.OPTIMAL)


def _run(model: ConcreteModel, budget: Budget, seed: int) -> Outcome:
    """Reports progress as it goes, and stops when cancelled."""
    next_report = 0.0

    def watcher(best: float | None) -> bool:
        nonlocal next_report
        if budget.elapsed >= next_report:
            next_report = budget.elapsed + REPORT_EVERY
            budget.report(cost=best if model.eq01_cost.active else None)
        return not budget.remaining

    return solve_model(model, seconds=budget.remaining, seed=seed, watcher=watcher)


def _tours(model: ConcreteModel) -> tuple[Tour, ...]:
    """Follow each bus from its depot. Copies in a row become one visit to their school."""
    net = model.network
    after = {(i, k): j for (i, j, k), x in model.x.items() if x.value > 0.5}
    tours = []
    for k, bus in enumerate(net.buses):
        nodes: list[int] = []
        node = after.get((net.start, k), net.end)
        while node != net.end:
            if nodes[-1:] != [net.tour_node(node)]:
                nodes.append(net.tour_node(node))
            node = after[node, k]
        if nodes:
            tours.append(Tour(bus.vehicle, tuple(nodes)))
    return tuple(tours)
