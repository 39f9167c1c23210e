"""School bus plans that still work on a slow morning.

    import sbrp_core as sbrp

    district = sbrp.read_district("my-town")
    sbrp.write_run(sbrp.selis(district), "out")

The names in `__all__` are the public API, which docs/api.md describes. Every submodule is private,
and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

# Each name is imported on first use, so that a process that only solves never waits for pandas.
_HOMES = {
    "Cancelled": "engines.budget",
    "District": "model.district",
    "InputError": "model.errors",
    "Monitor": "engines.budget",
    "Plan": "model.plan",
    "Project": "project.project",
    "Result": "model.result",
    "SelisRun": "robust.run",
    "breaking_points": "evidence.breaking",
    "check": "engines.solve",
    "compare": "whatif.compare",
    "export": "exports.files",
    "move_stop": "whatif.moves",
    "open_project": "project.saving",
    "read_district": "inputs.build",
    "read_intervals": "evidence.intervals",
    "read_plan": "inputs.plan_file",
    "read_routes": "whatif.routes_file",
    "replan": "whatif.replan",
    "sample": "inputs.samples",
    "save_project": "project.saving",
    "selis": "robust.selis",
    "selis_lp": "interval_lp.arrays",
    "solve": "engines.solve",
    "stress": "evidence.stress",
    "sweep": "evidence.sweep",
    "what_holds": "robust.holding",
    "write_result": "exports.files",
    "write_run": "exports.files",
}

__all__ = [
    "Cancelled",
    "District",
    "InputError",
    "Monitor",
    "Plan",
    "Project",
    "Result",
    "SelisRun",
    "breaking_points",
    "check",
    "compare",
    "export",
    "move_stop",
    "open_project",
    "read_district",
    "read_intervals",
    "read_plan",
    "read_routes",
    "replan",
    "sample",
    "save_project",
    "selis",
    "selis_lp",
    "solve",
    "stress",
    "sweep",
    "what_holds",
    "write_result",
    "write_run",
]

if TYPE_CHECKING:
    from sbrp_core.engines.budget import Cancelled, Monitor
    from sbrp_core.engines.solve import check, solve
    from sbrp_core.evidence.breaking import breaking_points
    from sbrp_core.evidence.intervals import read_intervals
    from sbrp_core.evidence.stress import stress
    from sbrp_core.evidence.sweep import sweep
    from sbrp_core.exports.files import export, write_result, write_run
    from sbrp_core.inputs.build import read_district
    from sbrp_core.inputs.plan_file import read_plan
    from sbrp_core.inputs.samples import sample
    from sbrp_core.interval_lp.arrays import selis_lp
    from sbrp_core.model.district import District
    from sbrp_core.model.errors import InputError
    from sbrp_core.model.plan import Plan
    from sbrp_core.model.result import Result
    from sbrp_core.project.project import Project
    from sbrp_core.project.saving import open_project, save_project
    from sbrp_core.robust.holding import what_holds
    from sbrp_core.robust.run import SelisRun
    from sbrp_core.robust.selis import selis
    from sbrp_core.whatif.compare import compare
    from sbrp_core.whatif.moves import move_stop
    from sbrp_core.whatif.replan import replan
    from sbrp_core.whatif.routes_file import read_routes
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return list(__all__)
