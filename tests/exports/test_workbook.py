"""Workbooks are read back with Calamine, which shares no code with the writer."""

import io
import zipfile
from dataclasses import replace
from datetime import time

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from sbrp_core.exports.report import Report
from sbrp_core.exports.spreadsheet import Clock, Sheet, xlsx_bytes
from sbrp_core.exports.workbook import plan_xlsx
from sbrp_core.model.plan import Unserved
from sbrp_core.model.result import StretchedRide
from tests.exports.pdf.plans import result_of, street

ELM = street("Oak", "Fir", "Yew")


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def read_back(cell):
    return sheets(xlsx_bytes([Sheet("S", ["id", "cell"], [["x", cell]])]))["S"][1][1]


def test_the_timetable_has_real_times_and_numbers():
    book = sheets(plan_xlsx(Report(ELM, result_of(ELM, ELM.stops))))
    assert [row[2:] for row in book["Timetable"][1:]] == [
        [0, time(7, 56), "depot", "Y", "Yard", "", "", "", "", "", ""],
        [1, time(7, 57), "stop", "s1", "Oak", 1, "", 1, "A", "Ash School", 3],
        [2, time(7, 58), "stop", "s2", "Fir", 2, "", 3, "A", "Ash School", 2],
        [3, time(7, 59), "stop", "s3", "Yew", 3, "", 6, "A", "Ash School", 1],
        [4, time(8, 0), "school", "A", "Ash School", "", 6, 0, "A", "Ash School", ""],
        [5, time(8, 4), "depot", "Y", "Yard", "", "", "", "", "", ""],
    ]
    # Eight minutes at 60 an hour, on top of 10 for the bus.
    assert book["Buses"][1][8:11] == pytest.approx([8, 3, 18])
    assert book["Arrivals"][1][:7] == ["A", "Ash School", time(8), "1", "coach", 6, 3]


def test_the_exceptions_are_listed():
    unserved, stretched = [Unserved("s3", 3, "No seats.")], (StretchedRide("s1", 12_060),)
    result = result_of(ELM, ELM.stops[:2], unserved=unserved, stretched=stretched)
    book = sheets(plan_xlsx(Report(ELM, result, plan_name="November")))
    assert book["Unserved"][1:] == [["s3", "Yew", "A", "Ash School", 3, "No seats."]]
    assert book["Stretched rides"][1:] == [["s1", "Oak", "A", "Ash School", 200, 201]]
    assert {"Plan": "November", "Students without a bus": 3}.items() <= dict(
        book["Summary"]
    ).items()


def test_nothing_is_a_formula_or_a_link():
    district = replace(street("=1+1", "{=1+1}", "https://example.org"), name="=A1")
    content = plan_xlsx(Report(district, result_of(district, district.stops)))
    with zipfile.ZipFile(io.BytesIO(content)) as parts:
        xml = b"".join(parts.read(name) for name in parts.namelist() if "worksheets" in name)
    assert b"<f" not in xml.replace(b"<firstHeader", b"") and b"<hyperlink" not in xml


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.text(min_size=1).filter(lambda text: text.isprintable()))
@example("007")
@example("=1+1")
@example("_x0041_")
@example("<r>&</r>")
@example("دبستان\u200cها")
def test_text_comes_back_as_it_was(text):
    assert read_back(text) == text


def test_control_characters_become_a_space():
    assert read_back("a\x00\x0bb\r\nc\udc80d\uffffe") == "a b c d e"


def test_a_time_before_midnight_is_text_and_not_a_row_of_hashes():
    assert read_back(Clock(-90)) == "-00:01:30"
