"""The form for a district's rules."""

from collections.abc import Collection

import streamlit as st

from sbrp_core.inputs.upload import SETTINGS
from sbrp_core.model.settings import METRICS, RANGES
from sbrp_ui import state
from sbrp_ui.binding import among, bind_setting
from sbrp_ui.panels.uploads import uploader

IF_SILENT = {
    "before_bell_min": "Arrive before the bell by (minutes)",
    "arrival_window_min": "Window for arriving (minutes)",
    "fixed_cost": "Cost of using a bus",
    "cost_per_hour": "Cost of an hour's driving",
}
_METRIC_NAMES = {"straight": "As the crow flies", "manhattan": "Along a street grid"}


def rules_form(shown_elsewhere: Collection[str] = ()) -> None:
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        _number("max_ride_min", "Longest ride (minutes)", step=5)
    right.toggle("Students of different schools may ride together", **bind_setting("mixed_loads"))

    left, right = st.columns(2)
    with left:
        _number("stop_sec", "Time at a stop (seconds)")
        _number("school_sec", "Time at a school (seconds)")
    with right:
        _number("board_sec", "Plus, for each student boarding", step=0.1)
        _number("alight_sec", "Plus, for each student alighting", step=0.1)

    draft = state.project().draft
    if "times" not in draft.tables and draft.roads is None:
        speed, detour, metric = st.columns(3)
        with speed:
            _number("speed_kmh", "Bus speed (km/h)")
        with detour:
            _number("detour", "Detour factor", step=0.05)
        metric.selectbox(
            "Distances",
            format_func=_METRIC_NAMES.__getitem__,
            **among(METRICS, bind_setting("metric")),
        )
    with st.expander("Used in reading the files"):
        st.caption("Times and costs in your tables come before these.")
        for name in IF_SILENT:
            if name not in shown_elsewhere:
                silent_setting(name)
        _number("far_km", "Refuse a place this far from the others (km)", step=50)
    with st.container(key=f"card-{SETTINGS}"):
        uploader(SETTINGS, "Or upload the rules as settings.toml")


def silent_setting(name: str) -> None:
    _number(name, IF_SILENT[name], step=5)


def _number(name: str, label: str, step: float = 1) -> None:
    least, most = map(float, RANGES[name])
    st.number_input(label, least, most, step=float(step), format="%g", **bind_setting(name))
