"""Road files written by hand, in metres east and north of a spot on the equator."""

import math
from xml.sax.saxutils import quoteattr

from sbrp_core.inputs.roads import Extract, with_roads
from sbrp_core.model.district import District
from sbrp_core.model.leg_times import Level
from sbrp_core.model.places import Depot, Point, School, Stop, VehicleType
from sbrp_core.model.settings import Settings
from sbrp_core.travel.sources import leg_times

DEGREE = math.radians(6_371_008.8)
SQUARE = {1: (0, 0), 2: (1000, 0), 3: (1000, 1000), 4: (0, 1000)}


def point(east, north):
    return Point(30 + east / DEGREE, north / DEGREE)


def osm(nodes, *ways, ways_first=False):
    """A node is `id: (east, north[, tags])`. A way is `(node ids, tags)`, by default a street."""

    def tagged(tags):
        return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items())

    def node(key, east, north, tags=None):
        lon, lat = point(east, north)
        return f'<node id="{key}" lat="{lat:.7f}" lon="{lon:.7f}">{tagged(tags or {})}</node>'

    def way(key, refs, tags):
        refs = "".join(f'<nd ref="{ref}"/>' for ref in refs)
        return f'<way id="{key}">{refs}{tagged({"highway": "residential"} | tags)}</way>'

    parts = (
        "".join(node(key, *rest) for key, rest in nodes.items()),
        "".join(way(key, *rest) for key, rest in enumerate(ways, 1)),
    )
    return f'<osm version="0.6">{"".join(parts[:: -1 if ways_first else 1])}</osm>'.encode()


def square(**south):
    """Four streets of a kilometre. The tags are those of the southern one, from 1 to 2."""
    return osm(SQUARE, ([1, 2], south), ([2, 3, 4, 1], {}))


def district_on(content, *spots, **settings):
    """Stops at all spots but the last, which has the school and the depot. 10 m a second."""
    *stops, last = (point(*spot) for spot in spots)
    bus = VehicleType(id="bus", count=2, capacity=9, fixed_cost=9, cost_per_hour=60, depot_id="D")
    district = District(
        stops=tuple(
            Stop(id=str(k), students=1, school_id="A", point=at) for k, at in enumerate(stops)
        ),
        schools=(School(id="A", earliest=28_000, latest=29_000, point=last),),
        depots=(Depot(id="D", point=last),),
        fleet=(bus,),
        settings=Settings(**{"residential_kmh": 36} | settings),
    )
    return with_roads(district, Extract("roads.osm", content))


def seconds(district):
    """Nominal times between the spots."""
    return leg_times(district).at(Level.NOMINAL).rows()[:-1, :-1]
