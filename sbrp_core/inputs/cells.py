"""What a cell may hold. Each parser takes a whole column, and gives NaN where it cannot read."""

import math
import re
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import pandas as pd

from sbrp_core.model.arrays import Floats

_NUMBER = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
_WITH_COMMA = r"[+-]?[0-9]+,[0-9]+"
_MAYBE_THOUSANDS = r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}"
_CLOCK = re.compile(
    r"(?P<sign>-?)(?P<hour>\d{1,3}):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:\.\d+)?))?"
    r"(?:\s*(?P<half>[ap])\.?m\.?)?",
    re.IGNORECASE,
)
DAY = 86_400


class Parser(Protocol):
    @property
    def wanted(self) -> str:
        """Finishes the sentence "Use ..."."""

    def parse(self, cells: pd.Series) -> Floats: ...


@dataclass(frozen=True)
class Number:
    least: float
    most: float
    whole: bool = False

    @property
    def wanted(self) -> str:
        span = f"from {self.least:.15g} to {self.most:.15g}"
        return f"a whole number {span}" if self.whole else f"a number {span}, written like 12.5"

    def parse(self, cells: pd.Series) -> Floats:
        text = _with_decimal_points(cells).str.replace("−", "-")
        # Arrow converts millions of cells at once, to the same values as `float` would.
        readable = text.where(text.str.fullmatch(_NUMBER)).astype("float64[pyarrow]")
        values = readable.to_numpy(dtype=float, na_value=np.nan)
        allowed = (self.least <= values) & (values <= self.most)
        if self.whole:
            allowed &= values == np.floor(values)
        return np.where(allowed, values, np.nan)


@dataclass(frozen=True)
class Clock:
    """Seconds after midnight. A plan may spill over into the day before or after."""

    within_day: bool = True
    wanted = "a time of day such as 07:45 or 07:45:30"

    def parse(self, cells: pd.Series) -> Floats:
        seconds = np.array([_seconds(cell) for cell in cells], dtype=float)
        if self.within_day:
            seconds[(seconds < 0) | (seconds > DAY)] = np.nan
        return seconds


def _with_decimal_points(cells: pd.Series) -> pd.Series:
    """`1,204` may be either of two numbers. It is read only if a cell like `2,8` settles which."""
    if not cells.str.contains(",", regex=False).any():
        return cells
    with_comma = cells.str.fullmatch(_WITH_COMMA)
    unclear = cells.str.fullmatch(_MAYBE_THOUSANDS)
    if not (with_comma & ~unclear).any():
        return cells
    with_point = cells.str.contains(".", regex=False)
    both_in_use = bool((with_point & ~unclear).any())
    # Among decimal commas it is `1.204` that is unclear.
    return cells.mask(unclear & (with_point | both_in_use), "").str.replace(",", ".")


def _seconds(cell: str) -> float:
    found = _CLOCK.fullmatch(cell)
    if found is None:
        return math.nan
    hour = int(found["hour"])
    if found["half"]:
        if not 1 <= hour <= 12:
            return math.nan
        hour = hour % 12 + (12 if found["half"].lower() == "p" else 0)
    seconds = 3600 * hour + 60 * int(found["minute"]) + float(found["second"] or 0)
    return -seconds if found["sign"] else seconds
