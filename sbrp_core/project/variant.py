"""A named plan, with the district that it is for."""

from dataclasses import dataclass

from sbrp_core.inputs.draft import Draft
from sbrp_core.model.district import District
from sbrp_core.model.plan import Plan
from sbrp_core.model.result import Result


@dataclass(frozen=True, kw_only=True)
class Variant:
    name: str
    district: District
    plan: Plan
    result: Result | None = None
    """None while the plan breaks a rule. It can then be studied and edited, but not handed over."""
    draft: Draft | None = None
    """The tables behind the district, where they differ from the project's."""
    locked: frozenset[str] = frozenset()
    """The buses that solving again must leave alone."""

    @classmethod
    def of(cls, name: str, district: District, result: Result) -> "Variant":
        return cls(name=name, district=district, plan=result.plan, result=result)
