"""What a job and its worker say to each other, over pipes that only they hold."""

import pickle
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Any

CANCEL = "cancel"
_LENGTH_BYTES = 8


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
    content = pickle.dumps(message)
    pipe.write(len(content).to_bytes(_LENGTH_BYTES) + content)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Iterator[Any]:
    """Each message, until the other side closes the pipe or dies."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while length := int.from_bytes(pipe.read(_LENGTH_BYTES)):
            # Read whole, so that the sender goes on while a large plan is unpickled.
            yield pickle.loads(pipe.read(length))
