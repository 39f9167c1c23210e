"""The process that does one job: `python -m sbrp_ui.jobs.worker`."""

import os
import signal
import threading
import traceback
from collections.abc import Callable, Generator, Iterator
from typing import IO, Any

from sbrp_core.engines.budget import Cancelled, Monitor
from sbrp_core.model.errors import InputError
from sbrp_ui.jobs.messages import Ended, Output, receive, send

OUT_OF_MEMORY = "This computer ran out of memory. Close other programs, or plan fewer stops."
FAULT = (
    "Solving failed through a fault in the planner. Your data is unchanged. "
    "The details are in the window where the dashboard was started."
)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, and we follow it
    incoming, outgoing = _private_pipes()
    lock = threading.Lock()

    def tell(message: object) -> None:
        with lock:
            send(outgoing, message)

    orders = receive(incoming)
    work, arguments = next(orders)
    monitor = Monitor(tell)
    threading.Thread(target=_obey, args=(orders, monitor), daemon=True).start()
    tell(_perform(work, arguments, monitor, tell))
    os._exit(0)  # an orderly exit would wait for the thread that is reading


def _private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Take the pipes off the standard streams, which solvers print to and Pyomo captures."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return pipes


def _obey(orders: Iterator[Any], monitor: Monitor) -> None:
    for _ in orders:
        monitor.cancel()
    os._exit(1)  # the pipe closed, so the server is gone


def _perform(
    work: Callable[..., Any],
    arguments: tuple[Any, ...],
    monitor: Monitor,
    tell: Callable[[object], None],
) -> Ended:
    try:
        outcome = work(*arguments, monitor=monitor)
        for value in outcome if isinstance(outcome, Generator) else [outcome]:
            tell(Output(value))
    except Cancelled:
        pass
    except InputError as refusal:
        return Ended(tuple(map(str, refusal.faults)))
    except MemoryError:
        return Ended((OUT_OF_MEMORY,))
    except Exception:
        traceback.print_exc()
        return Ended((FAULT,))
    return Ended()


if __name__ == "__main__":
    main()
