"""The `search` engine: first fewer buses, then less driving, on two threads."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from sbrp_core.engines.budget import Budget
from sbrp_core.engines.problem import Problem, Routing
from sbrp_core.engines.search.data import data_of
from sbrp_core.engines.search.warm_up import warm_up
from sbrp_core.engines.search.worker import Worker


def solve(problem: Problem, budget: Budget, seed: int) -> Routing:
    data = data_of(problem)
    warm_up(data, budget)
    worker = Worker(data, problem.start, seed, 0)
    best = worker.best
    budget.report(best.buses, best.rank[1], best.rank[0])
    worker.begin_shedding()
    total = budget.remaining
    steps = 0
    polishing = False
    while budget.remaining > 0 and steps < (budget.iterations or 1e18):
        progress = steps / budget.iterations if budget.iterations else 1 - budget.remaining / total
        if progress < 0.6:
            worker.shed(100)
        else:
            if not polishing:
                worker.resume_from(best)
            polishing = True
            worker.polish(100, (progress - 0.6) / 0.4)
        steps += 100
        if steps % 5000 == 0:
            budget.report(best.buses, best.rank[1], best.rank[0])
    return Routing(best.tours(), proven=False)
