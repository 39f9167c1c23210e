"""What is wrong with a user's input, said so that they can mend it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing to mend. `row` counts as a spreadsheet does: the file's first line is row 1."""

    file: str
    row: int | None
    message: str
    remedy: str

    def __str__(self) -> str:
        where = self.file if self.row is None else f"{self.file}, row {self.row}"
        return f"{where}: {self.message} {self.remedy}".rstrip()


@dataclass(frozen=True)
class Remark(Fault):
    """Something that was assumed or left out in reading, and stops no plan."""

    settings: tuple[str, ...] = ()
    """Those that change the assumption."""
    doubt: bool = False
    """Whether the input looks wrong."""


class InputError(ValueError):
    """Input that was refused, with every fault found in it."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))
