"""What a job and its worker say to each other, over pipes that only they hold."""

import pickle
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Any

CANCEL = "cancel"


@dataclass(frozen=True)
class Output:
    """A value that the work yielded or returned."""

    value: Any


@dataclass(frozen=True)
class Ended:
    """The last message. `problems` are sentences for the planner, and none means success."""

    problems: tuple[str, ...] = ()


def send(pipe: IO[bytes], message: object) -> None:
    # Pickled first, so that a value that cannot be pickled leaves no half message in the pipe.
    pipe.write(pickle.dumps(message))
    pipe.flush()


def receive(pipe: IO[bytes]) -> Iterator[Any]:
    """Each message, until the other side closes the pipe or dies."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            yield pickle.load(pipe)
