"""The benchmark districts and the independent referee, which are kept outside the project."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TINY = ROOT / "tests" / "districts"
SHARED = Path(os.environ.get("SBRP_SHARED", ROOT.parent / "shared"))


def shared(*parts):
    """A path in the outside folder. Skips the test where it is absent."""
    path = SHARED.joinpath(*parts)
    if not path.exists():
        pytest.skip(f"needs {'/'.join(parts)} in the folder that SBRP_SHARED names")
    return path


def referee(district, plan, *flags):
    """The referee's verdict on a plan file: `ok`, `buses`, `cost` and `faults`."""
    command = [sys.executable, shared("tools", "referee.py"), district, plan, *flags]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    assert done.stdout, done.stderr
    return json.loads(done.stdout)
