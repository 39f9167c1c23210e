"""The form for a district's rules."""

import streamlit as st

from sbrp_core.model.settings import METRICS, RANGES
from sbrp_core.project.project import SETTINGS
from sbrp_ui import state
from sbrp_ui.binding import among, bind_setting
from sbrp_ui.panels.uploads import uploader

_METRIC_NAMES = {"straight": "As the crow flies", "manhattan": "Along a street grid"}


def rules_form() -> None:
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

    if "times" not in state.project().draft.tables:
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
    with st.container(key=f"card-{SETTINGS}"):
        uploader(SETTINGS, "Or upload the rules as settings.toml")


def _number(name: str, label: str, step: float = 1) -> None:
    least, most = map(float, RANGES[name])
    st.number_input(label, least, most, step=float(step), format="%g", **bind_setting(name))
