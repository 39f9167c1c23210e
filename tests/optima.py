"""The tiny districts whose best plans are known."""

import csv

from sbrp_core.inputs.build import read_district
from tests.outside import TINY

OPTIMA = {
    (row["district"], int(row["interval_pct"])): float(row["cost"])
    for row in csv.DictReader((TINY / "optima.csv").read_text().splitlines())
}
"""The least cost, by district and interval."""


def tiny(name, interval_pct=0, **changes):
    return read_district(TINY / name).with_settings(interval_pct=interval_pct, **changes)
