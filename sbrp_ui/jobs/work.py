"""The functions that workers run. Nothing here imports Streamlit, so that they start quickly."""

from collections.abc import Iterator

from sbrp_core.engines.budget import Monitor
from sbrp_core.robust.run import SelisRun
from sbrp_core.robust.selis import next_scenario


def solve_scenarios(run: SelisRun, to_the_end: bool, monitor: Monitor) -> Iterator[SelisRun]:
    """The run after its next scenario, or after each one that remains."""
    while not run.finished and not monitor.cancelled:
        run = next_scenario(run, monitor)
        yield run
        if not to_the_end:
            return
