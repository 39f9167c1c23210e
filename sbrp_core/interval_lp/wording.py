"""A run in words, the same in the terminal and on the page."""

import math

from sbrp_core.interval_lp.run import LpRun, LpScenario
from sbrp_core.robust.run import Ending

RANGES_CAVEAT = "The ranges are those of the scenarios visited, not bounds over all scenarios."

_NO_OPTIMUM = {
    "infeasible": "infeasible: no point keeps every constraint",
    "unbounded": "unbounded: the objective improves without end",
}


def figure(value: float, digits: int = 5) -> str:
    """So many significant digits, but every digit before the point."""
    if abs(value) < 1e-4:
        return f"{value + 0.0:.{digits}g}"
    places = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def outcome(scenario: LpScenario) -> str:
    optimum = scenario.optimum
    return _NO_OPTIMUM[scenario.status] if optimum is None else figure(optimum.objective, 7)


def why_it_ended(run: LpRun) -> str:
    last = run.scenarios[-1]
    if last.optimum is None:
        return f"Scenario {last.number} is {last.status}, so there is no optimum left to attack."
    if run.ending == Ending.REPEATED and run.repeats == last.number:
        return "No data inside the intervals can break the last optimum: it is robust."
    if run.ending == Ending.REPEATED:
        return (
            f"The next scenario would repeat scenario {run.repeats}. The equalities swing between "
            "their extremes, so the loop would go round for ever."
        )
    if run.ending == Ending.COUNT and not run.program.has_equalities:
        return "The count was reached, so the last scenario has the tightest data: it is robust."
    if run.ending == Ending.COUNT:
        return "The count was reached before any scenario repeated."
    return "The run was stopped before any scenario repeated."
