"""Work for the job tests. A worker has to import it, so it cannot be in a test module."""

import os
import time

from sbrp_core.engines.budget import Budget, Cancelled
from sbrp_core.model.errors import Fault, InputError


def noisy_sum(a, b, monitor):
    os.write(1, b"a solver's log\n")
    return a + b


def improve_until_cancelled(monitor):
    Budget.start(60, monitor).report(buses=3)
    yield "first"
    while not monitor.cancelled:
        time.sleep(0.01)
    yield "best"


def never_listen(monitor):
    yield "first"
    time.sleep(600)


def cancelled_too_soon(monitor):
    raise Cancelled


def refuse(monitor):
    raise InputError(Fault("stops.csv", 3, "Wrong.", "Mend it."))


def crash(monitor):
    raise ZeroDivisionError
