"""What a worker runs for the page "Any linear program"."""

from sbrp_core.engines.budget import Monitor, announce
from sbrp_core.interval_lp.program import Program
from sbrp_core.interval_lp.run import LpRun


def solve_linear_program(program: Program, monitor: Monitor) -> LpRun:
    """The finished run, or once cancelled the scenarios so far."""
    from sbrp_core.interval_lp.loop import growing_runs  # only the worker needs Pyomo

    for run in growing_runs(program):
        if monitor.cancelled:
            break
        announce(f"Solving scenario {len(run.scenarios)}", monitor)
    return run
