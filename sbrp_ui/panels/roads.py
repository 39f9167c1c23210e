"""A district's streets: the extract, what is far from it, and the speeds of a bus."""

from dataclasses import replace

import streamlit as st

from sbrp_core.inputs.roads import Extract
from sbrp_core.model.roads import SPEED_SETTINGS, RoadClass
from sbrp_core.model.settings import RANGES
from sbrp_core.travel.streets import far_warning
from sbrp_ui import state, text
from sbrp_ui.binding import bind_setting

_CLASS_NAMES = {
    RoadClass.MOTORWAY: "Motorway",
    RoadClass.TRUNK: "Trunk road",
    RoadClass.PRIMARY: "Primary road",
    RoadClass.SECONDARY: "Secondary road",
    RoadClass.TERTIARY: "Tertiary road",
    RoadClass.RESIDENTIAL: "Side street",
    RoadClass.SERVICE: "Service road",
}


def roads_panel() -> None:
    draft = state.project().draft
    if draft.roads is None:
        st.caption(
            "With an OpenStreetMap extract of your area, buses are timed and drawn along the "
            "streets. Get one from download.geofabrik.de or extract.bbbike.org, as .osm.pbf."
        )
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            size = f"{max(len(draft.roads.content) / 1e6, 0.1):,.1f} MB"
            st.markdown(f"**{text.markdown(draft.roads.file)}** · {size}", width="stretch")
            st.button("Remove", "remove-roads", on_click=_store, args=(None,), type="tertiary")
    key = f"upload:roads:{state.remembered('uploaded:roads', int)}"
    st.file_uploader("OpenStreetMap extract", key=key, on_change=_take, args=(key,))
    if draft.roads is not None and "times" in draft.tables:
        st.caption("Your table of travel times comes first. The streets give routes their shape.")
    elif draft.roads is not None:
        _speeds()


def far_from_streets() -> None:
    district = state.district()
    if district is None or district.roads is None or not district.timed_on_roads:
        return
    if warning := far_warning(district, district.roads):
        st.warning(f"{text.markdown(warning)} Check each position, and that the extract covers it.")


def _speeds() -> None:
    st.caption("A bus's average speed in km/h, waits included. A lower speed limit comes first.")
    columns = st.columns(4)
    for at, (kind, name) in enumerate(SPEED_SETTINGS.items()):
        least, most = map(float, RANGES[name])
        columns[at % len(columns)].number_input(
            _CLASS_NAMES[kind], least, most, step=5.0, format="%g", **bind_setting(name)
        )
    lowest, tallest = map(float, RANGES["bus_height_m"])
    columns[-1].number_input(
        "Bus height (m)",
        lowest,
        tallest,
        step=0.1,
        format="%g",
        help="Routes avoid the bridges and tunnels that the map marks as lower than this.",
        **bind_setting("bus_height_m"),
    )


def _take(key: str) -> None:
    if upload := st.session_state[key]:
        st.session_state["uploaded:roads"] += 1
        _store(Extract(upload.name, upload.getvalue()))


def _store(extract: Extract | None) -> None:
    project = state.project()
    draft = replace(project.draft, roads=extract)
    state.save(replace(project, draft=draft, from_sample=project.from_sample - {"roads"}))
