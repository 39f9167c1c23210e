"""Where places and legs are drawn on a map."""

from dataclasses import dataclass

from sbrp_core.model.district import District
from sbrp_core.model.places import Place, Point
from sbrp_core.model.plan import Edge


@dataclass(frozen=True, kw_only=True)
class Layout:
    """Points are in degrees if `geographic`, in seconds if `from_times`, and else in metres."""

    points: dict[Place, Point]
    geographic: bool
    from_times: bool
    """The points are no real positions: they are set apart roughly by their travel times."""
    streets: tuple[tuple[Point, ...], ...] = ()
    """Polylines to draw faintly behind the routes."""

    def path(self, edge: Edge) -> list[Point]:
        """The line that a leg is drawn along, with both its ends."""
        return [self.points[edge.origin], self.points[edge.destination]]


def layout_of(district: District) -> Layout:
    """The district's own coordinates or, if any place has none, a sketch from its times."""
    if district.has_points or district.times is None:
        sites = ((place, district.site(place).point) for place in district.places)
        points = {place: point for place, point in sites if point is not None}
        return Layout(points=points, geographic=district.geographic, from_times=False)

    from sbrp_core.travel.scaling import positions  # SciPy is slow to import

    by_id = positions(district.times, [place.id for place in district.places])
    points = {place: by_id[place.id] for place in district.places}
    return Layout(points=points, geographic=False, from_times=True)
