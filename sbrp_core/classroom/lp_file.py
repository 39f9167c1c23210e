"""MILP1 as a file in the LP format, with places and buses named as on the page."""

import io
import re
from collections import Counter
from typing import Any

from pyomo.core import ConcreteModel, Constraint, Var
from pyomo.repn.plugins.lp_writer import LPWriter

from sbrp_core.classroom.lesson import Family, SolvedModel
from sbrp_core.engines.milp1.formulation import build_model
from sbrp_core.engines.milp1.network import Network
from sbrp_core.engines.problem import Problem
from sbrp_core.model.leg_times import LegTimes
from sbrp_core.model.result import Result

_KEY = """\
\\ x(i,j,k)  1 if bus k drives from i to j
\\ T(i)      when service starts at i, in seconds after midnight
\\ l(i,m)    students aboard for school m after i
\\ a_for_1   the copy of school a that belongs to stop 1
\\ A row bears the number of its equation in the paper, if it has one.
"""
_NUMBERED = re.compile(r"(\(\d+\)),? (.)(.*)", re.DOTALL)


def solved_model(times: LegTimes, result: Result) -> SolvedModel:
    """The model of which `result` is the optimum."""
    model = _model(times, result)
    text = io.StringIO()
    written = LPWriter().write(model, text, labeler=_Names(model.network))
    parts = written.symbol_map.bySymbol.values()
    binary = [part.is_binary() for part in parts if part.ctype is Var]
    families = {"eq01_cost": _numbered(model.eq01_cost.doc), "x": _numbered(model.x.doc)}
    for rows in model.component_objects(Constraint):
        numbered = rows.name.startswith("eq")
        families[rows.name] = (
            _numbered(rows.doc, len(rows)) if numbered else Family("", rows.doc, len(rows))
        )
    return SolvedModel(
        families=families,
        binaries=sum(binary),
        continuous=len(binary) - sum(binary),
        rows=sum(family.rows or 0 for family in families.values()),
        # Pyomo wraps each row's name in a code for its sense.
        lp_file=_KEY + re.sub(r"(?m)^c_[elu]_(.*)_:$", r"\1:", text.getvalue()),
        result=result,
    )


def _model(times: LegTimes, result: Result) -> ConcreteModel:
    everyone = not result.plan.unserved
    model = build_model(Problem.of(times), serve_all=everyone)
    if not everyone:  # or the cheapest plan would be to carry nobody
        model.as_many_students = Constraint(
            expr=model.students >= result.plan.students_routed,
            doc="As many students ride as any plan can carry.",
        )
    return model


def _numbered(doc: str, rows: int | None = None) -> Family:
    number, initial, rest = _NUMBERED.findall(doc)[0]
    return Family(number, initial.upper() + rest, rows)


class _Names:
    """Pyomo's labeler. The ids must be fit for an LP file, as the paper's are."""

    def __init__(self, net: Network) -> None:
        district = net.problem.district
        self._schools = [f"school_{school.id}" for school in district.schools]
        self._nodes = {net.start: "depot", net.end: "depot"}
        for i, pickup in enumerate(net.problem.pickups):
            stop = district.stops[pickup.stop]
            self._nodes[i] = f"stop_{stop.id}"
            self._nodes[net.n + i] = f"{stop.school_id}_for_{stop.id}"
        seen: Counter[str] = Counter()
        self._buses = []
        for bus in net.buses:
            seen[bus.type.id] += 1
            self._buses.append(f"{bus.type.id}_{seen[bus.type.id]}")

    def __call__(self, part: Any) -> str:
        name, index = part.parent_component().name, part.index()
        if index is None:
            return str(name)
        if part.ctype is Constraint:
            return f"{name}({index})"
        if name == "x":
            i, j, k = index
            return f"x({self._nodes[i]},{self._nodes[j]},{self._buses[k]})"
        if name == "l":
            i, m = index
            return f"l({self._nodes[i]},{self._schools[m]})"
        return f"{name}({self._nodes[index]})"
