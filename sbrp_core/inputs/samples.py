"""The districts that ship with the planner."""

from dataclasses import replace
from pathlib import Path

from sbrp_core.inputs.build import read_district
from sbrp_core.model.district import District
from sbrp_core.model.errors import Fault, InputError

SAMPLES = {
    "town": "A made-up district in Champaign, Illinois",
    "riverside": "Riverside, a made-up town with streets and a student list",
    "paper": "The paper's example",
}

_PACKAGE = Path(__file__).resolve().parents[1]


def sample_folder(key: str) -> Path:
    if key not in SAMPLES:
        remedy = f"Choose one of {', '.join(SAMPLES)}."
        raise InputError(Fault("sample", None, f'There is none named "{key}".', remedy))
    installed = _PACKAGE / "_data" / key
    return installed if installed.is_dir() else _PACKAGE.parent / "data" / key


def sample(key: str) -> District:
    """A district to try things on: "town" has 60 stops, "paper" 5, and "riverside" streets."""
    return replace(read_district(sample_folder(key)), name=SAMPLES[key])
