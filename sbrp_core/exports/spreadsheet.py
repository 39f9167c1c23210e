"""Tables as an Excel workbook, in which text is always text and times and numbers can be summed."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from typing import Any, NamedTuple

from sbrp_core.model.wording import clock

DAY = 86_400
WIDEST, NARROWEST = 60, 8  # characters
FILTER_BUTTON = 3
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")


class Clock(NamedTuple):
    """A time of day, in seconds after midnight."""

    seconds: float | None


class Amount(NamedTuple):
    """A number, and the format that Excel shows it in."""

    value: float | None
    form: str


Cell = str | int | Clock | Amount | None


class Sheet(NamedTuple):
    """Without a `header`, a list of facts: each row is a label and its value."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]


def xlsx_bytes(sheets: Iterable[Sheet]) -> bytes:
    from xlsxwriter import Workbook

    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        # No time of day, so that exporting a plan twice gives the same file.
        book.set_properties({"created": datetime.combine(date.today(), time())})
        for sheet in sheets:
            _Writer(book, sheet).write()
    return file.getvalue()


class _Writer:
    def __init__(self, book: Any, sheet: Sheet) -> None:
        self._book, self._sheet, self._grid = book, sheet, book.add_worksheet(sheet.name)
        self._formats: dict[tuple[str, bool], Any] = {}
        self._widths = dict(enumerate(len(title) + FILTER_BUTTON for title in sheet.header))

    def write(self) -> None:
        grid, (_, header, rows) = self._grid, self._sheet
        last = 0
        for last, cells in enumerate(rows, 1 if header else 0):
            for column, cell in enumerate(cells):
                shown = self._write_cell(last, column, cell)
                self._widths[column] = max(self._widths.get(column, 0), shown)
        for column, width in self._widths.items():
            grid.set_column(column, column, min(max(width, NARROWEST), WIDEST) + 2)
        grid.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})  # 007 is meant as text
        grid.set_landscape()
        grid.fit_to_pages(1, 0)
        if header:
            head = self._book.add_format({"bold": True, "bg_color": "#EBEBEB", "bottom": 1})
            grid.write_row(0, 0, header, head)
            grid.autofilter(0, 0, last, len(header) - 1)
            grid.freeze_panes(1, 0)
            grid.repeat_rows(0)

    def _write_cell(self, row: int, column: int, cell: Cell) -> int:
        """Gives the number of characters that it takes."""
        match cell:
            case int():
                return self._write_cell(row, column, Amount(cell, "#,##0"))
            case Clock(seconds) if seconds is not None:
                if not 0 <= round(seconds) < DAY:  # Excel has no time of day for it
                    return self._write_cell(row, column, clock(seconds))
                return self._write_cell(row, column, Amount(round(seconds) / DAY, "hh:mm:ss"))
            case Amount(value, form) if value is not None and math.isfinite(value):
                self._grid.write_number(row, column, value, self._format(form, column))
                return len(f"{value:,.2f}")
            case str() if cell:
                self._write_text(row, column, _UNPRINTABLE.sub(" ", cell))
                return len(cell)
        return 0

    def _write_text(self, row: int, column: int, text: str) -> None:
        """Formatted as text too, so that it does not turn into a formula when it is edited."""
        form = self._format("@", column)
        if text.startswith("<r>"):  # XlsxWriter would take it whole for markup of its own
            self._grid.write_rich_string(row, column, text[0], text[1], text[2:], form)
        else:
            self._grid.write_string(row, column, text, form)

    def _format(self, form: str, column: int) -> Any:
        facts = not self._sheet.header
        key = (form, facts and column == 0)
        if key not in self._formats:
            layout = {"align": "left", "valign": "top", "text_wrap": True} if facts else {}
            self._formats[key] = self._book.add_format(
                {"num_format": form, "bold": key[1], **layout}
            )
        return self._formats[key]
