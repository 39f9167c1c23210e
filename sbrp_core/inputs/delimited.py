"""From CSV text, with any common separator, to a grid of cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from sbrp_core.model.errors import Fault, InputError

SEPARATORS = ",;\t|"
MAX_COLUMNS = 1000
LARGE = 5_000_000  # characters, from which Python's reader would keep a planner waiting
BATCH = 20_000  # rows held as Python objects at a time
MEND_QUOTES = 'Put a quote at both ends of the cell, and write a quote inside it as "".'

_DECLARED = re.compile(r'"?sep=(.)"?\r?\n', re.IGNORECASE)  # Excel's hint, which it hides


def read_grid(text: str, file: str) -> Iterator[pd.DataFrame]:
    """The cells in batches of rows, indexed as a spreadsheet numbers them."""
    declared = _DECLARED.match(text)
    separator = declared[1] if declared else _separator(text)
    text = text[declared.end() :] if declared else text
    if len(text) >= LARGE and (grid := _plain_grid(text, separator)) is not None:
        yield grid
        return
    rows = _rows(text, separator, file)
    first = 1
    while batch := list(islice(rows, BATCH)):
        width = max(map(len, batch))
        padded = [row + [""] * (width - len(row)) for row in batch]
        yield pd.DataFrame(padded, index=range(first, first + len(batch)), dtype="str")
        first += len(batch)


def _separator(text: str) -> str:
    lines = text[:10_000].splitlines()
    header = next((line for line in lines if any(map(str.isalnum, line))), "")
    return max(SEPARATORS, key=re.sub(r'"[^"]*"', "", header).count)


def _plain_grid(text: str, separator: str) -> pd.DataFrame | None:
    """The quick way, for a file with one full row on each line. None for any other file."""
    width = text[:10_000].splitlines()[0].count(separator) + 1
    if width > MAX_COLUMNS or not separator.isascii():
        return None
    names = list(map(str, range(width)))
    try:
        grid = pyarrow.csv.read_csv(
            pa.BufferReader(text.encode()),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(
                delimiter=separator, quote_char=False, ignore_empty_lines=False
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        ).to_pandas()
    except pa.ArrowInvalid:
        return None
    if '"' in text:
        if not all(grid[name].str.fullmatch('"[^"]*"|[^"]*').all() for name in names):
            return None
        grid = grid.apply(lambda cells: cells.str.strip('"'))
    return grid.set_axis(range(width), axis="columns").set_axis(range(1, len(grid) + 1))


def _rows(text: str, separator: str, file: str) -> Iterator[list[str]]:
    # Strict, because a lenient reader lets one stray quote swallow every row after it.
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = line = 0
    try:
        for number, row in enumerate(reader, start=1):
            if len(row) > MAX_COLUMNS:
                message = f"The row has more than {MAX_COLUMNS:,} cells."
                raise InputError(Fault(file, number, message, "Delete the unused columns."))
            if reader.line_num > line + 1 and _swallows_a_row(row, separator):
                message = "A quoted cell runs on into the next row."
                raise InputError(Fault(file, number, message, MEND_QUOTES))
            line = reader.line_num
            yield row
    except csv.Error:
        message = "A quote is out of place or never closed, or a cell is far too long."
        raise InputError(Fault(file, number + 1, message, MEND_QUOTES)) from None


def _swallows_a_row(row: list[str], separator: str) -> bool:
    """Whether two stray quotes, such as ditto marks, have made one row out of several."""
    return any("\n" in cell and cell.count(separator) >= len(row) - 1 for cell in row)
