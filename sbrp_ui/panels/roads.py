"""A district's streets: what is far from them, and a bus's speeds and height."""

import streamlit as st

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
        st.markdown(
            "With an OpenStreetMap extract of your area, buses are timed and drawn along the "
            "streets. Get an .osm.pbf file from [BBBike](https://extract.bbbike.org) or "
            "[Geofabrik](https://download.geofabrik.de), and upload it above, under "
            "**Streets or travel times**."
        )
    elif "times" in draft.tables:
        st.caption("Your table of travel times comes first. The streets give routes their shape.")
    else:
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
