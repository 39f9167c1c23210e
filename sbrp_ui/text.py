"""Keeps users' text as text. Whatever shows a name, an id or a message passes it through here."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_HTML_UNSAFE = re.compile(r"[\x00-\x1f\"#$%&'<>\\_`{}\u2028\u2029]")
# Streamlit makes emoji, icons, links, arrows and dashes of these even after they are escaped.
_SHORTHAND = re.compile(r":(?=\S)(?!\d\d\b)|@|(?<=www)(?=\.)|[-<>~](?=[->=])", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def markdown(text: object) -> str:
    """For Streamlit's Markdown: messages, captions, headings and widget labels."""
    one_line = " ".join(str(text).split())
    return _PUNCTUATION.sub(r"\\\g<0>", _SHORTHAND.sub(rf"\g<0>{_WORD_JOINER}", one_line))


def html(text: object) -> str:
    """For HTML, map tooltips and Plotly's labels, and safe in Jinja and JavaScript on the way."""
    return _HTML_UNSAFE.sub(lambda found: f"&#{ord(found[0])};", str(text))
