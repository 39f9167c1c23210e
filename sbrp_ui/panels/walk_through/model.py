"""Step 2: MILP1's equations, its size and its solution."""

import streamlit as st

from sbrp_core.classroom.formulas import GROUPS, SYMBOLS
from sbrp_core.classroom.lesson import SolvedModel
from sbrp_core.model.result import Status
from sbrp_core.model.wording import count
from sbrp_core.robust.holding import tour_of
from sbrp_ui import text
from sbrp_ui.panels.walk_through.diagram import bus_name, show_diagram
from sbrp_ui.panels.walk_through.formula import show_formula
from sbrp_ui.panels.walk_through.session import Session, wait
from sbrp_ui.panels.walk_through.table import show_table
from sbrp_ui.panels.walk_through.wording import outcome, way

_NOTES = {
    "Times": "Only one bus visits a node, so $T$ and $l$ drop the paper's index $k$. Copies of a "
    "school in a row are one visit, and come in index order, so that they form no cycle.",
    "Mendings": "Not in the paper. Here $g_i$ counts who has alighted, and $u_i$ is a position.",
    "Cuts": "Not in the paper. They leave the optimum as it is, and shorten its proof.",
}


def show(session: Session) -> None:
    if (lesson := session.lesson) is None:
        wait(session)
        return
    equations, solution = st.columns([5, 3], gap="medium")
    with solution:
        slowest = st.toggle(f"Every leg {session.interval:g}% slower", key="walk-slowest")
        model = lesson.slowest if slowest else lesson.nominal
        _solution(session, model)
        st.download_button(
            "Download the LP file",
            model.lp_file,
            f"milp1-{session.interval:g}-percent-slower.lp" if slowest else "milp1.lp",
            "text/plain",
            icon=":material/download:",
            on_click="ignore",
        )
    with equations:
        _equations(model)


def _equations(model: SolvedModel) -> None:
    *tabs, symbols = st.tabs([*GROUPS, "Symbols"])
    for tab, (group, formulas) in zip(tabs, GROUPS.items(), strict=True):
        with tab:
            for name, latex in formulas.items():
                if family := model.families.get(name):
                    rows = "" if family.rows is None else f" :gray[{count(family.rows, 'row')}]"
                    show_formula(name, family.number, latex, text.markdown(family.sentence) + rows)
            if group in _NOTES:
                st.markdown(f":gray[{_NOTES[group]}]")
    with symbols:
        for at, (latex, meaning) in enumerate(SYMBOLS.items()):
            with st.container(key=f"formula-symbol-{at}"):
                st.markdown(f"${latex}$ &emsp;{meaning}")


def _solution(session: Session, model: SolvedModel) -> None:
    result = model.result
    claim = "Proven optimal" if result.status == Status.OPTIMAL else "At best"
    show_diagram(session.district, result.plan, height=14.5)
    show_table(
        ["", "Type", "Tour"],
        ((bus_name(r.bus), r.vehicle_type, way(tour_of(r))) for r in result.plan.routes),
        words=3,
    )
    st.markdown(
        f"{claim}: {outcome(result)}.  \n"
        f"{model.binaries} binary and {model.continuous} continuous variables, {model.rows} rows."
    )
