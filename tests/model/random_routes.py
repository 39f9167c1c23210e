"""Routes drawn at random, for properties of the timetable and the checker."""

from tests.builders import route


def random_route(district, stops, rng, bus="1"):
    """Takes the stops' students to their schools, heedless of seats, windows and ride limits."""
    waiting, aboard, calls = rng.sample(stops, len(stops)), set(), []
    while waiting or aboard:
        if waiting and (not aboard or rng.random() < 0.6):
            stop = waiting.pop()
            aboard.add(stop.school_id)
            calls.append(stop.id)
        else:
            calls.append(rng.choice(sorted(aboard)))
            aboard.remove(calls[-1])
    return route(district, " ".join(calls), bus, rng.choice(district.fleet).id)
