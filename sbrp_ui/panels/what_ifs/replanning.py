"""Solving again in the worker."""

from collections.abc import Callable, Collection
from functools import partial

from sbrp_core.model.district import District
from sbrp_core.model.plan import Plan
from sbrp_core.model.result import Result
from sbrp_core.project.project import Project
from sbrp_core.whatif.replan import replan
from sbrp_ui import state, tasks
from sbrp_ui.jobs.job import Job


def start(
    district: District,
    plan: Plan,
    absorb: Callable[[Project, Result], Project],
    *,
    locked: Collection[str] = (),
    least_change: bool = False,
    time_limit: float | None = None,
) -> None:
    if tasks.busy():
        return
    work = partial(
        replan,
        least_change=least_change,
        locked=tuple(locked),
        time_limit=time_limit,
        seed=state.project().options.seed,
    )
    tasks.start(Job(work, district, plan), absorb)
