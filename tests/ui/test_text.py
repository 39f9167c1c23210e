import re
from html import unescape

from hypothesis import given
from hypothesis import strategies as st
from jinja2 import Template

from sbrp_ui import text

PIECES = [
    "{{ 7*7 }}",
    "{%",
    "{#",
    "<b>",
    "&amp;",
    "*a*",
    "$x$",
    "`",
    "\\",
    ":smile:",
    "->",
    "مدرسه",
]
names = st.lists(st.sampled_from(PIECES) | st.text("ab_ '\"[]()|~", max_size=4)).map("".join)


@given(names)
def test_html_reads_the_same_after_jinja_and_a_browser(name):
    escaped = text.html(name)
    assert not set(escaped) & set("<>{}$`\\\"'")
    assert unescape(Template(escaped).render()) == name


@given(names)
def test_markdown_escapes_every_mark_and_loses_no_letter(name):
    escaped = text.markdown(name).replace("\u2060", "")
    assert not re.search(r"[!-/:-@\[-`{-~]", re.sub(r"\\.", "", escaped))
    assert re.sub(r"\\(.)", r"\1", escaped) == " ".join(name.split())


def test_a_time_of_day_gets_no_hidden_characters():
    assert text.markdown("by 07:45:10") == r"by 07\:45\:10"
