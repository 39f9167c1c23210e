"""Step 4: the chosen plan, on paper and as data."""

import streamlit as st

from sbrp_ui.navigation import EXPORT
from sbrp_ui.page import page
from sbrp_ui.panels import downloads, handover, result

with page(EXPORT, "The chosen plan, on paper and as data."):
    if report := handover.plan_in_hand():
        result.warnings(report.result, report.district)
        files, figures = st.columns([3, 2], gap="large")
        with files:
            downloads.downloads(report)
        with figures:
            result.figures(report.result)
            result.provenance(report.result)
