"""Step 1: the stops, schools, fleet and rules."""

import streamlit as st

from sbrp_ui.navigation import DATA
from sbrp_ui.page import page, slot
from sbrp_ui.panels import editor, places, rules, solving, uploads

with page(DATA, "Try the sample, or upload your own stops, schools and fleet in its place."):
    with st.container(horizontal=True, vertical_alignment="center"):
        places.district_summary()
        uploads.sample_menu()
        solving.plan_button()

    for column, kind in zip(st.columns(len(uploads.TABLES)), uploads.TABLES, strict=True):
        with column:
            uploads.table_card(kind)

    with slot("problems"):
        uploads.problems()
        solving.stale_warning()

    tables, overview = st.columns(2, gap="medium")
    with tables:
        *table_tabs, rules_tab = st.tabs([*uploads.TABLES.values(), "Rules"])
        for tab, kind in zip(table_tabs, uploads.TABLES, strict=True):
            with tab:
                editor.table_editor(kind)
        with rules_tab:
            rules.rules_form()
    with overview:
        places.places_map(key="places-map")
