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
    "Result": "model.result",
    "SelisRun": "robust.run",
    "check": "engines.solve",
    "read_district": "inputs.build",
    "read_plan": "inputs.plan_file",
    "sample": "inputs.samples",
    "selis": "robust.selis",
    "solve": "engines.solve",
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
    "Result",
    "SelisRun",
    "check",
    "read_district",
    "read_plan",
    "sample",
    "selis",
    "solve",
    "what_holds",
    "write_result",
    "write_run",
]

if TYPE_CHECKING:
    from sbrp_core.engines.budget import Cancelled, Monitor
    from sbrp_core.engines.solve import check, solve
    from sbrp_core.exports.files import write_result, write_run
    from sbrp_core.inputs.build import read_district
    from sbrp_core.inputs.plan_file import read_plan
    from sbrp_core.inputs.samples import sample
    from sbrp_core.model.district import District
    from sbrp_core.model.errors import InputError
    from sbrp_core.model.plan import Plan
    from sbrp_core.model.result import Result
    from sbrp_core.robust.holding import what_holds
    from sbrp_core.robust.run import SelisRun
    from sbrp_core.robust.selis import selis
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return list(__all__)
