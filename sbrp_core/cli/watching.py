"""A progress bar while solving, and a Ctrl-C that keeps the best plan."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm

from sbrp_core.engines.budget import Monitor, Progress
from sbrp_core.model.wording import count

BAR = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


@contextmanager
def watched() -> Iterator[Monitor]:
    with _progress_bar() as show:
        monitor = Monitor(show)
        with _cancel_on_interrupt(monitor):
            yield monitor
    if monitor.cancelled:
        print("Stopped early: this is the best plan found so far.", file=sys.stderr)


@contextmanager
def _progress_bar() -> Iterator[Callable[[Progress], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    # A handle of its own, because Pyomo takes over standard error while HiGHS runs.
    with (
        os.fdopen(os.dup(sys.stderr.fileno()), "w", encoding=sys.stderr.encoding) as terminal,
        tqdm(
            total=1, file=terminal, bar_format=BAR, leave=False, miniters=0, dynamic_ncols=True
        ) as bar,
    ):

        def show(progress: Progress) -> None:
            is_new_stage = progress.stage != bar.desc
            bar.set_description_str(progress.stage, refresh=False)
            bar.set_postfix_str(_best_so_far(progress), refresh=is_new_stage)
            bar.update(max(0, min(progress.done, 1) - bar.n))

        yield show


def _best_so_far(progress: Progress) -> str:
    if progress.buses is None or progress.cost is None:
        return ""
    unserved = f", {progress.students_unserved:,} unserved" if progress.students_unserved else ""
    return f"{count(progress.buses, 'bus')}, cost {progress.cost:,.0f}{unserved}"


@contextmanager
def _cancel_on_interrupt(monitor: Monitor) -> Iterator[None]:
    """The first Ctrl-C asks the engine to finish. A second one gives up."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def interrupt(*_: object) -> None:
        if monitor.cancelled:
            raise KeyboardInterrupt
        monitor.cancel()

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
