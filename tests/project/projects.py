"""Projects to save, and ways to look inside their files."""

import errno
import json
from dataclasses import fields, is_dataclass
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import pandas as pd

from sbrp_core.project.saving import read_project

SAVED = Path(__file__).parent / "saved"
FIRST = SAVED / "1.sbrp"


def opened(content):
    return read_project(BytesIO(content), "mine.sbrp")


def assert_same(one, other, path="project"):
    """Stricter than `==`, which skips remarks, code pages and the types of arrays."""
    if isinstance(one, pd.DataFrame):
        index = "equiv" if len(one) else False
        pd.testing.assert_frame_equal(one, other, check_index_type=index, obj=path)
    elif isinstance(one, np.ndarray):
        np.testing.assert_array_equal(one, other, path, strict=True)
    elif is_dataclass(one):
        assert type(one) is type(other), path
        for name in (field.name for field in fields(one)):
            assert_same(getattr(one, name), getattr(other, name), f"{path}.{name}")
    elif isinstance(one, dict):
        assert_same(list(one.items()), list(other.items()), path)
    elif isinstance(one, tuple | list):
        assert (type(one), len(one)) == (type(other), len(other)), path
        for at, pair in enumerate(zip(one, other, strict=True)):
            assert_same(*pair, f"{path}[{at}]")
    else:
        assert one == other, path


def entries_of(content):
    with ZipFile(BytesIO(content)) as archive:
        raw = {name: archive.read(name) for name in archive.namelist()}
    return {name: json.loads(raw[name]) if name.endswith(".json") else raw[name] for name in raw}


def zipped(entries, method=ZIP_DEFLATED):
    buffer = BytesIO()
    with ZipFile(buffer, "w", method) as archive:
        for name, entry in entries.items():
            archive.writestr(name, entry if isinstance(entry, bytes) else json.dumps(entry))
    return buffer.getvalue()


def within(entries, folder):
    return [entry for name, entry in entries.items() if name.startswith(f"{folder}/")]


def full_disk(*_):
    raise OSError(errno.ENOSPC, "No space left on device")
