"""Tables in plain HTML: unlike a data frame, they grow with the page's type."""

from collections.abc import Iterable, Sequence

import streamlit as st


def show_table(header: Sequence[str], rows: Iterable[Sequence[object]], words: int = 1) -> None:
    """Cells are HTML. The first `words` columns are set to the left, and numbers to the right."""

    def line(tag: str, cells: Sequence[object]) -> str:
        return "".join(
            f'<{tag} class="{"words" if at < words else "number"}">{cell}</{tag}>'
            for at, cell in enumerate(cells)
        )

    body = "".join(f"<tr>{line('td', row)}</tr>" for row in rows)
    st.html(f'<table class="walk-table"><tr>{line("th", header)}</tr>{body}</table>')
