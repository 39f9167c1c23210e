"""A table read against its columns: typed values, and a list of everything to mend."""

from collections.abc import Callable, Collection, Sequence
from difflib import get_close_matches

import numpy as np
import pandas as pd

from sbrp_core.inputs.columns import RULE_COLUMNS, Column
from sbrp_core.inputs.table import NO_HEADER, Table, tidy
from sbrp_core.model.arrays import Bools, Floats
from sbrp_core.model.errors import Fault
from sbrp_core.model.wording import count

MAX_ALIKE = 50
"""Rows listed for one kind of fault. The rest are counted."""


class Sheet:
    """Checks every cell on construction. Rows are addressed by position, from 0.

    An absent column reads as empty, and a bad number as NaN, so that later checks can go on
    without reporting the same fault twice.
    """

    def __init__(
        self, table: Table, columns: Sequence[Column], *, may_be_empty: bool = False
    ) -> None:
        self.file = table.file
        self._faults: list[Fault] = []
        self._frame = tidy(table.frame)
        self._numbers: dict[str, Floats] = {}
        self._check_header(columns)
        if not len(self) and not may_be_empty:
            self.refuse("There are no rows below the header.", "Add a row for each entry.")
        self._check_overflow()
        for column in columns:
            if column.name in self:
                self._check_cells(column)

    def __len__(self) -> int:
        return len(self._frame)

    def __contains__(self, column: str) -> bool:
        return column in self._frame

    def text(self, column: str) -> pd.Series:
        return self._frame[column] if column in self else pd.Series("", index=self._frame.index)

    def numbers(self, column: str) -> Floats:
        return self._numbers[column] if column in self else np.full(len(self), np.nan)

    def filled(self, column: str) -> Bools:
        return self.text(column).ne("").to_numpy()

    def quote(self, column: str, at: int) -> str:
        """A cell as a message shows it."""
        cell = " ".join(self.text(column).iloc[at].split())
        return f'"{cell if len(cell) <= 40 else cell[:40] + "…"}"'

    def row(self, at: int) -> int:
        return int(self._frame.index[at])

    def faults_by_row(self) -> list[Fault]:
        return sorted(self._faults, key=lambda fault: fault.row or 0)

    def refuse(self, message: str, remedy: str, at: int | None = None) -> None:
        self._faults.append(Fault(self.file, None if at is None else self.row(at), message, remedy))

    def refuse_rows(self, bad: Bools, message: Callable[[int], str], remedy: str) -> None:
        found = np.flatnonzero(bad)
        for at in found[:MAX_ALIKE].tolist():
            self.refuse(message(at), remedy, at)
        if more := max(0, len(found) - MAX_ALIKE):
            at = int(found[MAX_ALIKE])
            self.refuse(f"{message(at)} From here on: {count(more, 'row')} like it.", remedy, at)

    def refuse_repeats(self, columns: Sequence[str], remedy: str) -> None:
        """Refuse each row that has the same cells in these columns as an earlier row."""
        keys = np.zeros(len(self), dtype=np.int64)
        for column in columns:
            values = self._numbers.get(column, self.text(column))  # as a number, 01 repeats 1
            keys = keys * len(self) + pd.Series(values).factorize(use_na_sentinel=False)[0]
        complete = np.logical_and.reduce([self.filled(column) for column in columns])

        def message(at: int) -> str:
            cells = ", ".join(f"{column} {self.quote(column, at)}" for column in columns)
            return f"{cells} is already in row {self.row(int(np.argmax(keys == keys[at])))}."

        self.refuse_rows(pd.Index(keys).duplicated() & complete, message, remedy)

    def refuse_unknown(self, column: str, known: Collection[str], what: str, remedy: str) -> None:
        unknown = self.filled(column) & ~self.text(column).isin(list(known)).to_numpy()
        self.refuse_rows(
            unknown, lambda at: f"{column} {self.quote(column, at)} is {what}.", remedy
        )

    def _check_header(self, columns: Sequence[Column]) -> None:
        names = {column.name for column in columns}
        others = [name for name in self._frame.columns if name not in names]
        for column in columns:
            if column.name in self:
                continue
            alike = get_close_matches(column.name, others, n=1, cutoff=0.75)
            if column.required:
                remedy = f"Rename {alike[0]} to it." if alike else "Add it to the first row."
                self.refuse(f"The column {column.name} is missing.", remedy)
            elif alike and column.name in RULE_COLUMNS:
                message = f"The column {alike[0]} would be ignored, but looks like {column.name}."
                self.refuse(message, f"Rename it to {column.name}, or to something unlike that.")

    def _check_overflow(self) -> None:
        spare = [name for name in self._frame.columns if name.startswith(NO_HEADER)]
        self.refuse_rows(
            self._frame[spare].ne("").any(axis="columns").to_numpy(),
            lambda _: "The row has more cells than the header.",
            "Put quotes around a cell that holds a comma, or give the last column a name.",
        )

    def _check_cells(self, column: Column) -> None:
        name, parser, filled = column.name, column.parser, self.filled(column.name)
        remedy = "Fill it in." if parser is None else f"Use {parser.wanted}."
        if column.required:
            self.refuse_rows(~filled, lambda _: f"{name} is empty.", remedy)
        if parser is not None:
            self._numbers[name] = parser.parse(self.text(name))
            unreadable = filled & np.isnan(self._numbers[name])
            self.refuse_rows(unreadable, lambda at: f"{name} is {self.quote(name, at)}.", remedy)
