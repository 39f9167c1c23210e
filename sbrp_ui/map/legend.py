"""The key under a map."""

from collections.abc import Iterable
from typing import NamedTuple

import streamlit as st

from sbrp_ui import text
from sbrp_ui.map.layers import INK

_STYLE = """<style>
.legend { display: flex; flex-wrap: wrap; gap: 0.2rem 1.1rem; font-size: 0.85rem; }
.legend > span { display: inline-flex; align-items: center; gap: 0.4rem; }
.legend i { display: inline-block; box-sizing: border-box; font-style: normal; text-align: center; }
</style>"""
_SIGN = f"width:17px;height:17px;font:700 10px/13px sans-serif;border:2px solid {INK};"


class Key(NamedTuple):
    label: str
    css: str
    symbol: str = ""


def line(label: str, colour: str, width: int = 3, pattern: str = "solid") -> Key:
    return Key(label, f"width:24px;border-top:{width}px {pattern} {colour}")


def dot(label: str, colour: str) -> Key:
    return Key(label, f"width:10px;height:10px;border-radius:50%;background:{colour}")


def ring(label: str) -> Key:
    return Key(label, f"width:14px;height:14px;border-radius:50%;border:2.5px solid {INK}")


def ticks(label: str) -> Key:
    return Key(label, f"width:6px;height:12px;border:solid {INK};border-width:0 1.5px")


SCHOOL = Key("School", f"{_SIGN}border-radius:4px;background:{INK};color:white", "S")
SMALL_SCHOOL = Key("School", f"width:7px;height:7px;background:{INK}")
DEPOT = Key("Depot", f"{_SIGN}border-radius:50%", "D")


def show_legend(keys: Iterable[Key]) -> None:
    entries = "".join(
        f'<span><i style="{key.css}">{key.symbol}</i>{text.html(key.label)}</span>' for key in keys
    )
    st.html(f'{_STYLE}<div class="legend">{entries}</div>')
