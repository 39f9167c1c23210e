"""Getting data in: samples, uploads and templates."""

from functools import partial

import streamlit as st

from sbrp_core.inputs.build import REQUIRED
from sbrp_core.inputs.draft import MAX_ROWS, template
from sbrp_core.inputs.samples import SAMPLES
from sbrp_core.inputs.settings_file import read_settings
from sbrp_core.inputs.table import read_table
from sbrp_core.model.errors import InputError
from sbrp_core.model.wording import count
from sbrp_core.project.project import SETTINGS
from sbrp_ui import state, text
from sbrp_ui.page import show_faults

TABLES = {"stops": "Stops", "schools": "Schools", "fleet": "Fleet", "times": "Travel times"}


def sample_menu() -> None:
    with st.popover("Load a sample", key=f"samples:{state.view().uploads}"):
        if not state.project().from_sample:
            st.caption("A sample replaces your tables and rules.")
        for key, title in SAMPLES.items():
            st.button(text.markdown(title), on_click=_load_sample, args=(key,), width="stretch")


def table_card(kind: str) -> None:
    """One table: what is loaded, an uploader and a template."""
    table = state.project().draft.tables.get(kind)
    optional = kind not in REQUIRED
    with st.container(border=True, key=f"card-{kind}", gap="xsmall", height="stretch"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{TABLES[kind]}**", width="stretch")
            if table is not None and optional:
                st.button("Remove", type="tertiary", on_click=_remove, args=(kind,))
            st.download_button(
                "Template",
                template(kind),
                f"{kind}.csv",
                "text/csv",
                key=f"template:{kind}",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
        if table is None:
            st.caption("Optional: else estimated from distance" if optional else "Still needed")
        else:
            source = "Sample" if kind in state.project().from_sample else table.file
            st.caption(f"{text.markdown(source)} · {count(len(table.frame), 'row')}")
        uploader(kind, TABLES[kind], collapsed=True)


def uploader(kind: str, label: str, collapsed: bool = False) -> None:
    # The file goes straight into the project, and a new key empties the uploader for the next.
    key = f"upload:{kind}:{state.remembered(f'uploaded:{kind}', int)}"
    st.file_uploader(
        label,
        key=key,
        on_change=_take,
        args=(kind, key),
        label_visibility="collapsed" if collapsed else "visible",
    )


def problems() -> None:
    """Everything that stands between the planner and a plan."""
    project = state.project()
    for kind, faults in state.view().refused_uploads.items():
        show_faults(faults)
        if kind in project.draft.tables or kind == SETTINGS:
            st.caption(f"That file was not loaded, so the {kind} are still as they were.")
    if missing := project.missing_tables:
        st.info(f"Upload your {' and '.join(missing)} to go on.")
        given = {table.file for table in project.draft.tables.values()}
        show_faults([fault for fault in state.faults() if fault.file in given])
    else:
        show_faults(state.faults())


def _take(kind: str, key: str) -> None:
    upload, view = st.session_state[key], state.view()
    if upload is None:
        return
    st.session_state[f"uploaded:{kind}"] += 1
    view.refused_uploads.pop(kind, None)
    read = read_settings if kind == SETTINGS else partial(read_table, max_rows=MAX_ROWS.get(kind))
    try:
        state.save(state.project().with_upload(kind, read(upload.getvalue(), upload.name)))
    except InputError as refusal:
        view.refused_uploads[kind] = refusal.faults
    else:
        view.uploads += 1


def _remove(kind: str) -> None:
    state.save(state.project().without_table(kind))


def _load_sample(key: str) -> None:
    state.save(state.project().with_sample(key))
    state.view().uploads += 1
    state.view().refused_uploads.clear()
