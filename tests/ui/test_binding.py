"""Streamlit can report a change that nobody made. Only real ones may reach the project."""

import pytest
import streamlit as st

from sbrp_ui.binding import bind, watch_edits


@pytest.fixture(autouse=True)
def own_session(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})


def report(widget, value):
    st.session_state[widget["key"]] = value
    widget["on_change"]()


def test_only_a_new_value_is_stored_even_if_the_page_is_not_redrawn_between():
    stored = []
    widget = bind("interval", 10, stored.append)
    for value in (10, 12, 12, 10):
        report(widget, value)
    assert stored == [12, 10]


def test_a_replaced_widget_cannot_undo_what_replaced_it():
    stored = []
    old = bind("interval", 10, stored.append)
    st.session_state[old["key"]] = 10
    bind("interval", 25, stored.append)
    report(old, 11)
    assert stored == []


def test_an_untouched_table_is_not_stored_over_a_new_upload():
    stored = []
    editor = watch_edits("stops", stored.append)
    edits = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
    report(editor, edits)
    report(editor, edits | {"deleted_rows": [3]})
    assert [each["deleted_rows"] for each in stored] == [[3]]
