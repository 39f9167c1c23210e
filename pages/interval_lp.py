"""The classroom: the paper's general method, on any linear program with intervals."""

import streamlit as st

from sbrp_ui.navigation import INTERVAL_LP
from sbrp_ui.page import page, slot
from sbrp_ui.panels.interval_lp import editing, plot, results, solving

with page(INTERVAL_LP, "Solve, find the data that break the optimum the most, and solve again."):
    st.html(results.STYLE)
    editing.toolbar()
    with slot("lp-refusals"):
        editing.refusals()
    left, right = st.columns(2, gap="large")
    with left, st.expander("The program", expanded=True):
        editing.editor()
    with right, slot("lp-solving"):
        run = solving.solved_run()

    if run is not None:
        with right:
            with slot("lp-stepper"):
                scenario = results.stepper(run)
            plot.plot(run, scenario)
        with left:
            results.scenario_table(run, scenario)
            with slot("lp-words"):
                results.verdict(run, scenario)
        results.what_holds(run)
