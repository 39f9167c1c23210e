"""The feasible regions of a program with two variables, as polygons to draw."""

import numpy as np

from sbrp_core.interval_lp.program import Data, Program
from sbrp_core.interval_lp.run import LpRun
from sbrp_core.model.arrays import Floats

HalfPlanes = Floats
"""A line `a1, a2, b` for each `a1 x1 + a2 x2 <= b`."""

MARGIN = 1.15


def of_scenario(data: Data) -> HalfPlanes:
    return _half_planes(data, data)


def tightest(program: Program) -> HalfPlanes:
    """The points that keep the constraints of every scenario."""
    return _half_planes(*_hardest_and_easiest(program))


def loosest(program: Program) -> HalfPlanes:
    """The points that keep the constraints of some scenario. An equality widens into a band."""
    return _half_planes(*reversed(_hardest_and_easiest(program)))


def corners(planes: HalfPlanes, window: Floats) -> Floats:
    """The part of a region from the origin to the point `window`, corner by corner.

    Two corners are a segment, one is a point, and none is an empty region.
    """
    polygon = np.array([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])
    for plane in planes:
        polygon = _clipped(polygon, plane[:2] * window, plane[2])
    distinct = abs(polygon - np.roll(polygon, 1, axis=0)).max(axis=1, initial=0) > 1e-8
    return (polygon[distinct] if distinct.any() else polygon[:1]) * window


def boundary(line: Floats, window: Floats) -> Floats:
    """Where the line `a1 x1 + a2 x2 = b` crosses the window."""
    return corners(np.array([line, -line]), window) if line[:2].any() else np.empty((0, 2))


def window_for(run: LpRun) -> Floats:
    """How far each axis must reach: past every optimum, and every corner that is not far off."""
    program = run.program
    optima = np.max([np.zeros(2), *(optimum.x for optimum in run.optima)], axis=0)
    typical = _typical_intercepts(of_scenario(program.nominal))
    far = 3 * np.maximum(optima, typical)
    far[far == 0] = far.max() or 1.0
    regions = [loosest(program), tightest(program), of_scenario(run.scenarios[-1].data)]
    points = np.vstack([corners(region, far) for region in regions])
    inner = (points < far * (1 - 1e-6)).all(axis=1)
    reach = np.maximum(optima, points[inner].max(axis=0, initial=0))
    if not run.optima:  # the constraints' lines must show why
        reach = np.maximum(reach, far / 2)
    reach = np.where(reach > 1e-6 * far, reach, far / 3)
    # A region that goes on for ever needs room to show it.
    return reach * (MARGIN if inner.all() else MARGIN**2)


def _hardest_and_easiest(program: Program) -> tuple[Data, Data]:
    """For `<=`, as `x >= 0`. For `>=` the two change places."""
    low, high = program.low, program.high
    return Data(high.A, low.b, high.A_eq, low.b_eq), Data(low.A, high.b, low.A_eq, high.b_eq)


def _half_planes(at_most: Data, at_least: Data) -> HalfPlanes:
    """An equality is a `<=` and a `>=`, which may each take their own data."""
    left = np.vstack([at_most.A, at_most.A_eq, -at_least.A_eq])
    return np.column_stack([left, np.concatenate([at_most.b, at_most.b_eq, -at_least.b_eq])])


def _clipped(polygon: Floats, a: Floats, b: float) -> Floats:
    """Sutherland and Hodgman's step. A corner on the line stays, so an equality leaves an edge."""
    excess = polygon @ a - b
    excess[abs(excess) <= 1e-10 * abs(a).sum()] = 0
    kept = []
    for k, (point, over) in enumerate(zip(polygon, excess, strict=True)):
        if over * excess[k - 1] < 0:
            kept.append(point + (polygon[k - 1] - point) * over / (over - excess[k - 1]))
        if over <= 0:
            kept.append(point)
    return np.array(kept).reshape(-1, 2)


def _typical_intercepts(planes: HalfPlanes) -> Floats:
    found = [[abs(p[2] / p[axis]) for p in planes if p[axis] and p[2]] for axis in (0, 1)]
    return np.array([np.median(intercepts or [0.0]) for intercepts in found])
