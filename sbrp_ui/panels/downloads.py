"""A plan's files. Each is made on the click, and off the page's thread."""

import mimetypes
from collections.abc import Callable
from functools import partial
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import streamlit as st

from sbrp_core.exports.district_files import district_files
from sbrp_core.exports.files import GEOJSON, PDF, WORKBOOK, Makers, makers
from sbrp_core.exports.geojson import geojson_note
from sbrp_core.exports.pdf.document import PAPERS, pdf_warnings, report_pdf
from sbrp_core.exports.report import Report
from sbrp_ui import state, text
from sbrp_ui.binding import among, bind

PAPER = "paper"
PARTS = (
    ("board", "Board summary", "One page: the buses, what they cost, and what they buy."),
    ("drivers", "Driver sheets", "For each bus: its map, stops, times, head counts and load."),
    ("schools", "School lists", "For each school: the buses to expect, in order of arrival."),
)
CONTENTS = {
    WORKBOOK: "For Excel: the buses, their timetables, and the arrivals at each school.",
    "plan.csv": "Every visit of every bus, with its time and head count.",
    "boarding.csv": "Who boards where and when. Only this file has students' names and addresses.",
    "unserved.csv": "Students without a bus, and why.",
    "times.csv": "The travel times that the plan rests on, before any slowing.",
    "scenarios.csv": "The plan of every scenario.",
    "edges.csv": "Each edge's share of the scenarios, and whether it is robust.",
    "summary.json": "The plan's figures, for other programs.",
}


def downloads(report: Report) -> None:
    with st.container(border=True):
        paper = _paper()
        files = makers(report, paper)
        _on_paper(report, paper, files[PDF])
    with st.container(border=True):
        st.markdown("**As data**")
        about = CONTENTS | {GEOJSON: f"For GIS tools. {geojson_note(report.district)}"}
        for name, make in files.items():
            if name != PDF:
                _offer(name, name, make, about.get(name, ""))
        everything = "All of these, and the whole PDF."
        _offer("plan.zip", "plan.zip", partial(_plan_zip, files), everything)
        inputs = "The stops, schools, fleet and rules that this plan is for, to check it against."
        _offer("district.zip", "district.zip", partial(_district_zip, report), inputs)


def _paper() -> str:
    def keep(paper: str) -> None:
        st.session_state[PAPER] = paper

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**On paper**", width="stretch")
        bound = among(PAPERS, bind(PAPER, state.remembered(PAPER, lambda: PAPERS[0]), keep))
        return str(st.radio("Paper size", horizontal=True, label_visibility="collapsed", **bound))


def _on_paper(report: Report, paper: str, whole: Callable[[], bytes]) -> None:
    for warning in state.derived(_font_warnings, report):
        st.warning(text.markdown(warning))
    about = "The three parts below, with a map of all routes and the office's lists."
    _offer(PDF, PDF, whole, about, primary=True)
    for part, label, about in PARTS:
        name = f"{label.lower().replace(' ', '-')}.pdf"
        _offer(label, name, partial(report_pdf, report, paper, part), about)


def _font_warnings(report: Report) -> list[str]:
    return pdf_warnings(report.district, report.plan, report.plan_name)


def _offer(
    label: str, name: str, make: Callable[[], bytes], about: str, primary: bool = False
) -> None:
    key = f"beside-{name}"
    with st.container(horizontal=True, vertical_alignment="center", gap="medium", key=key):
        st.download_button(
            label,
            make,
            name,
            mimetypes.guess_type(name)[0] or "application/octet-stream",
            on_click="ignore",
            type="primary" if primary else "secondary",
            icon=":material/download:",
            width=170,
        )
        st.markdown(text.markdown(about), width="stretch")


def _plan_zip(files: Makers) -> bytes:
    return _zip({name: make() for name, make in files.items()})


def _district_zip(report: Report) -> bytes:
    return _zip(district_files(report.district, [report.plan]))


def _zip(files: dict[str, bytes]) -> bytes:
    buffer = BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
