"""A file as a table of text, before anything in it is judged."""

import re
from collections import Counter
from dataclasses import dataclass

import pandas as pd

from sbrp_core.inputs.decoding import decode
from sbrp_core.inputs.delimited import read_grid
from sbrp_core.inputs.formula_guard import unguard
from sbrp_core.model.errors import Fault, InputError

NO_HEADER = "(no header)"
"""Begins the name of a column that holds cells past the end of the header."""

# Besides white space: the zero-width and direction marks that come with pasted text.
PADDING = " \t\r\n\xa0\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"


@dataclass(frozen=True, eq=False)
class Table:
    file: str
    """The name that error messages use."""
    frame: pd.DataFrame
    """Cells as text, "" where empty. The index is the row's number in the file."""

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Table) and self.file == other.file and self.frame.equals(other.frame)
        )


def read_table(content: bytes, file: str, max_rows: int | None = None) -> Table:
    """Read a CSV file whose first row is its header. Only empty rows are left out."""
    batches, rows = [], 0
    for batch in read_grid(decode(content, file), file):
        batches.append(tidy(batch))
        rows += len(batches[-1])
        if max_rows is not None and rows - 1 > max_rows:
            raise InputError(too_many_rows(file, max_rows))
    if not rows:
        remedy = "Give it a row of column names, and then a row for each entry."
        raise InputError(Fault(file, None, "The file is empty.", remedy))
    return Table(file, _under_header(pd.concat(batches).fillna(""), file))


def too_many_rows(file: str, max_rows: int) -> Fault:
    message = f"There are more than {max_rows:,} rows."
    return Fault(file, None, message, "Plan the district in parts.")


def tidy(frame: pd.DataFrame) -> pd.DataFrame:
    """The same cells as text, without stray spaces and empty rows."""
    text = frame.astype("str").fillna("")
    for column in text:
        text[column] = text[column].str.strip(PADDING)
    return text[text.ne("").any(axis="columns")]


def _under_header(grid: pd.DataFrame, file: str) -> pd.DataFrame:
    grid = grid.loc[:, grid.ne("").any()]
    header = [re.sub(r"[\s_-]+", "_", cell.lower()) for cell in grid.iloc[0]]
    last = max(at for at, name in enumerate(header) if name)
    names = [
        name or f"{NO_HEADER if at > last else 'column'} {position + 1}"
        for at, (position, name) in enumerate(zip(map(int, grid.columns), header, strict=True))
    ]
    faults = [
        Fault(file, int(grid.index[0]), f"{times} columns are named {name}.", "Keep one of them.")
        for name, times in Counter(names).items()
        if times > 1
    ]
    if faults:
        raise InputError(*faults)
    return grid.iloc[1:].set_axis(names, axis="columns").apply(_unguarded)


def _unguarded(cells: pd.Series) -> pd.Series:
    guarded = cells.str.startswith("'")
    return cells.mask(guarded, cells[guarded].map(unguard)) if guarded.any() else cells
