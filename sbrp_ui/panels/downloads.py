"""The files of a finished run."""

import mimetypes
from collections.abc import Callable
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import streamlit as st

from sbrp_core.exports.files import run_files
from sbrp_core.robust.run import SelisRun
from sbrp_ui import state

PDF = "plan.pdf"
CONTENTS = {
    PDF: "The robust plan on paper: a summary, a route map and each bus's timetable.",
    "plan.csv": "The robust plan: every visit of every bus, with its time and head count.",
    "boarding.csv": "Who boards where and when. Only this file has students' names and addresses.",
    "unserved.csv": "Students without a bus, and why.",
    "times.csv": "The travel times along the streets, before any slowing.",
    "scenarios.csv": "The plan of every scenario.",
    "edges.csv": "Each edge's share of the scenarios, and whether it is robust.",
    "summary.json": "The plan's figures, for other programs.",
}


def downloads(run: SelisRun) -> None:
    files = state.derived(run_files, run)
    with st.container(border=True):
        _offer(PDF, lambda: _pdf(run), CONTENTS[PDF], primary=True)
        for name, content in files.items():
            _offer(name, content, CONTENTS.get(name, ""))
        _offer("plan.zip", lambda: _zip({PDF: _pdf(run), **files}), "All of these in one file.")


def _offer(
    name: str, content: bytes | Callable[[], bytes], about: str, primary: bool = False
) -> None:
    """A function is called only on the click, and off the page's thread."""
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.download_button(
            name,
            content,
            name,
            mimetypes.guess_type(name)[0],
            on_click="ignore",
            type="primary" if primary else "secondary",
            icon=":material/download:",
            width=170,
        )
        st.markdown(about)


def _pdf(run: SelisRun) -> bytes:
    from sbrp_core.exports.pdf.document import plan_pdf  # slow to import

    return plan_pdf(run.district, run.robust, run)


def _zip(files: dict[str, bytes]) -> bytes:
    buffer = BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
