"""What the planner has set on this page. Streamlit forgets a widget that is not on show."""

from typing import Any

import streamlit as st

from sbrp_ui import state
from sbrp_ui.binding import Arguments, bind


def choices() -> dict[str, Any]:
    return state.remembered("evidence:choices", dict)


def remembered_choice(name: str, default: Any) -> Arguments:
    """Binds a widget, which follows `default` until the planner touches it."""
    kept = choices()
    return bind(f"evidence-{name}", kept.get(name, default), lambda new: kept.update({name: new}))


def choose_part(parts: list[str]) -> str:
    kept = choices()
    part: str = kept.get("part", parts[0])
    # A second click on the part on show would leave none chosen.
    bound = bind("evidence-part", part, lambda new: kept.update(part=new or part), "default")
    st.segmented_control("Show", parts, label_visibility="collapsed", **bound)
    return part
