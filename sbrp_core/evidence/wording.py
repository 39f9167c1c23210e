"""The evidence's figures as people read them. Rounding never makes a plan look safer."""

import math

from sbrp_core.evidence.breaking import BreakingPoint


def share(value: float) -> str:
    """`100%` and `0%` are kept for all and for none."""
    if value in (0, 1):
        return f"{value:.0%}"
    if value < 0.001:
        return "under 0.1%"
    return "over 99.9%" if value > 0.999 else f"{value:.1%}"


def average(students: float) -> str:
    if 0 < students < 0.1:
        return "under 0.1"
    return f"{students:,.1f}" if students else "0"


def rounded_down(pct: float) -> float:
    return math.floor(round(10 * pct, 6)) / 10


def slowdown(point: BreakingPoint) -> str:
    if point.slowdown_pct is None:
        return "already broken"
    return "never" if point.slowdown_pct == math.inf else f"{rounded_down(point.slowdown_pct):.1f}%"
