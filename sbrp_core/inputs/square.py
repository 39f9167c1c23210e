"""Travel times as a square matrix: a row for each start, and a column for each end."""

from dataclasses import replace

import numpy as np
import pandas as pd

from sbrp_core.inputs.spelling import folded
from sbrp_core.inputs.table import Table, tidy
from sbrp_core.model.errors import Fault, InputError, Remark
from sbrp_core.model.wording import count

_NO_LEG = ("", "-", "–", "—", "x", "X", "inf", "∞", "NA", "N/A", "n/a", "#N/A")


def is_square(frame: pd.DataFrame) -> bool:
    """Whether most headers come again down the first column."""
    if frame.shape[1] < 3 or len(frame) > 2 * frame.shape[1]:
        return False
    starts = set(map(folded, frame.iloc[:, 0].dropna()))
    return 2 * sum(folded(header) in starts for header in frame.columns[1:]) >= frame.shape[1]


def as_legs(table: Table) -> Table:
    """One row for each leg, numbered as the matrix row that it came from."""
    frame = tidy(table.frame)
    starts, ends = frame.iloc[:, 0], frame.columns[1:]
    legs = pd.DataFrame(
        {
            "from": pd.concat([starts] * len(ends)).array,
            "to": ends.repeat(len(frame)).array,
            "minutes": pd.concat([frame[end] for end in ends]).array,
        },
        np.tile(frame.index, len(ends)),
    )
    empty = legs["minutes"].isin(_NO_LEG).to_numpy()
    _refuse_half(table.file, ~empty.reshape(len(ends), len(frame)))
    message = "Read as a matrix of minutes, from each row's place to each column's."
    if closed := int((empty & legs["from"].ne(legs["to"]).to_numpy()).sum()):
        message += f" Having no time, {count(closed, 'leg')} cannot be driven."
    remark = Remark(table.file, None, message, "")
    return replace(table, frame=legs[~empty], remarks=(*table.remarks, remark))


def _refuse_half(file: str, filled: np.ndarray) -> None:
    if len(filled) > 2 and not (np.triu(filled, 1).any() and np.tril(filled, -1).any()):
        message = "Only half of the matrix is filled, so no leg could be driven back."
        raise InputError(Fault(file, None, message, "Fill in both directions."))
