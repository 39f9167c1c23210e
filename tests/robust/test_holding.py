from dataclasses import replace

from sbrp_core.model.plan import Plan
from sbrp_core.robust.holding import doubt, headline, shared_by
from sbrp_core.robust.selis import selis
from tests.builders import route, small_district

DISTRICT = small_district(dict.fromkeys("pqr", (1, "A")))


def ids(places):
    return " ".join(place.id for place in places)


def test_edges_hold_on_any_bus_and_tours_on_any_type():
    first = Plan((route(DISTRICT, "p q A", "1"), route(DISTRICT, "r A", "2")))
    van = replace(route(DISTRICT, "r A", "1"), vehicle_type="van")
    holds = shared_by([first, Plan((route(DISTRICT, "q p A", "2"), van))])
    assert set(map(ids, holds.edges)) == {"depot r", "r A", "A depot"}
    assert sorted(holds.edge_shares.values()) == [0.5] * 6 + [1] * 3
    assert list(map(ids, holds.tours)) == ["depot r A depot"]
    assert holds.tours_with_vehicle == ()


def test_buses_of_one_type_are_alike():
    holds = shared_by([Plan((route(DISTRICT, "p A", bus),)) for bus in "12"])
    assert [(ids(tour), bus) for tour, bus in holds.tours_with_vehicle] == [
        ("depot p A depot", "bus")
    ]


def test_the_headline_counts_the_buses_that_a_slow_morning_breaks():
    """The first of two stops rides 200 s, and then 220 s, against a limit of 210 s."""
    stops = dict.fromkeys("pq", (1, "A"))
    run = selis(small_district(stops, {"A": (0, 0)}, max_ride_min=3.5, interval_pct=10))
    assert headline(run) == (
        "If every leg is 10% slower, the cheapest plan's only bus breaks a rule. "
        "The robust plan needs 2 buses and breaks none."
    )


def test_a_cheapest_plan_dearer_than_the_robust_one_is_doubted():
    run = selis(small_district(dict.fromkeys("pq", (1, "A")), {"A": (0, 0)}, interval_pct=10))
    assert doubt(run) is None
    hurried = replace(run.nominal, proven=False, cost=run.robust.cost + 1)
    scenarios = (replace(run.scenarios[0], result=hurried), *run.scenarios[1:])
    assert "more time" in doubt(replace(run, scenarios=scenarios))
