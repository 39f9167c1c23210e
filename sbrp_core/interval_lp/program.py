"""A linear program whose constraints hold intervals: equations 15 to 23."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from sbrp_core.model.arrays import Bools, Floats

# Beyond these sizes HiGHS takes a number for zero, or its products for infinity.
SMALLEST, LARGEST = 1e-8, 1e12
RESCALE = "Choose units that bring the numbers nearer to 1."


class Sense(StrEnum):
    AT_MOST = "<="
    AT_LEAST = ">="
    EQUAL = "="


class Data(NamedTuple):
    """One number for each coefficient, in the paper's form: `A x <= b` and `A_eq x = b_eq`."""

    A: Floats
    b: Floats
    A_eq: Floats
    b_eq: Floats

    def same_as(self, other: "Data") -> bool:
        return all(map(np.array_equal, self, other))


@dataclass(frozen=True, kw_only=True, eq=False)
class Program:
    """Every variable is at least 0.

    A table has a line for each of `rows`, with the right-hand side in its last column. `Data` is
    the same numbers with the equalities set apart, and each `>=` row negated.
    """

    c: Floats
    maximize: bool
    low: Data
    high: Data
    variables: tuple[str, ...]
    rows: tuple[str, ...]
    senses: tuple[Sense, ...]
    objective: str = "objective"

    @property
    def nominal(self) -> Data:
        return Data(*((low + high) / 2 for low, high in zip(self.low, self.high, strict=True)))

    @property
    def tightest(self) -> Data:
        """As `x >= 0`, whatever keeps these inequalities keeps those of every scenario."""
        return self.nominal._replace(A=self.high.A, b=self.low.b)

    @property
    def has_equalities(self) -> bool:
        return Sense.EQUAL in self.senses

    @property
    def intervals(self) -> int:
        """How many coefficients are uncertain."""
        return sum(int((low < high).sum()) for low, high in zip(self.low, self.high, strict=True))

    def table(self, data: Data) -> Floats:
        """The numbers in the order and with the signs that the user wrote."""
        lines = self.by_row(
            np.column_stack([data.A, data.b]), np.column_stack([data.A_eq, data.b_eq])
        )
        return np.where(_where(self.senses, Sense.AT_LEAST)[:, None], -lines, lines) + 0.0

    def by_row(self, inequalities: Floats, equalities: Floats) -> Floats:
        equal = _where(self.senses, Sense.EQUAL)
        merged = np.empty((len(self.rows), *inequalities.shape[1:]))
        merged[~equal], merged[equal] = inequalities, equalities
        return merged


def in_paper_form(low: Floats, high: Floats, senses: Sequence[Sense]) -> tuple[Data, Data]:
    """From the tables of the intervals' two ends, the bounds of (20) to (23)."""
    equal, negated = _where(senses, Sense.EQUAL), _where(senses, Sense.AT_LEAST)[:, None]

    def split(table: Floats) -> Data:
        return Data(table[~equal, :-1], table[~equal, -1], table[equal, :-1], table[equal, -1])

    return split(np.where(negated, -high, low)), split(np.where(negated, -low, high))


def _where(senses: Sequence[Sense], wanted: Sense) -> Bools:
    return np.array([sense == wanted for sense in senses], dtype=bool)
