"""`settings.toml`."""

import re
import tomllib
from dataclasses import fields, replace
from difflib import get_close_matches
from typing import Any

from sbrp_core.inputs.decoding import decode
from sbrp_core.model.errors import Fault, InputError
from sbrp_core.model.settings import Settings

NAMES = [field.name for field in fields(Settings)]


def read_settings(content: bytes, file: str) -> Settings:
    """A key that is left out keeps its default. An unknown key is refused: it may be a slip."""
    text = "\n".join(decode(content, file).splitlines())
    values = _parse(text, file)
    faults = [
        replace(fault, file=file, row=_row_of(key, text))
        for key, value in values.items()
        for fault in _faults(key, value)
    ]
    if faults:
        raise InputError(*faults)
    return Settings(**values)


def _parse(text: str, file: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        row = int(line[1]) if line else text.count("\n") + 1
        remedy = 'Write each setting once, like max_ride_min = 45 or metric = "straight".'
        raise InputError(Fault(file, row, "The line is not valid TOML.", remedy)) from None


def _faults(key: str, value: Any) -> tuple[Fault, ...]:
    if key not in NAMES:
        alike = get_close_matches(key.lower(), NAMES, n=1)
        remedy = f"Did you mean {alike[0]}?" if alike else f"Use one of {', '.join(NAMES)}."
        return (Fault("", None, f"There is no setting {key}.", remedy),)
    try:
        Settings(**{key: value})
    except InputError as error:
        return error.faults
    return ()


def _row_of(key: str, text: str) -> int | None:
    found = re.search(rf"^[ \t\[\"']*{re.escape(key)}\b", text, re.MULTILINE)
    return text.count("\n", 0, found.start()) + 1 if found else None
