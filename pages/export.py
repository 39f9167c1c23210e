"""Step 4: the robust plan, on paper and as data."""

import streamlit as st

from sbrp_ui.navigation import EXPORT
from sbrp_ui.page import page
from sbrp_ui.panels import downloads, result, solving

with page(EXPORT, "The robust plan, on paper and as data."):
    if run := solving.finished_run():
        result.warnings(run.robust, run.district)
        files, figures = st.columns([3, 2], gap="large")
        with files:
            downloads.downloads(run)
        with figures:
            result.figures(run.robust)
            result.provenance(run.robust)
