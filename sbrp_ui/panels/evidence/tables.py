"""Tables that take no more room than their rows need."""

from collections.abc import Mapping, Sequence

import streamlit as st

ROWS_IN_VIEW = 7
_SCROLLING_HEIGHT = 275


def show_table(rows: Sequence[Mapping[str, object]], **widths: int) -> None:
    """Numbers with a fraction get one decimal. `widths` are in pixels, by heading."""
    if not rows:
        return
    columns = {name: st.column_config.Column(width=width) for name, width in widths.items()}
    for name, cell in rows[0].items():
        if isinstance(cell, float):
            columns[name] = st.column_config.NumberColumn(format="%.1f")
    st.dataframe(
        rows,
        hide_index=True,
        height="content" if len(rows) <= ROWS_IN_VIEW else _SCROLLING_HEIGHT,
        column_config=columns,
    )
