import pytest

from sbrp_core.engines.solve import check, solve
from sbrp_core.inputs.build import read_district
from sbrp_core.inputs.samples import sample
from sbrp_core.model.errors import InputError
from tests.outside import TINY


def test_the_paper_sample_is_the_district_whose_optima_are_known():
    known, shipped = read_district(TINY / "paper"), sample("paper")
    for part in ("stops", "schools", "fleet", "settings", "times"):
        assert getattr(shipped, part) == getattr(known, part)


def test_the_town_shows_what_a_slow_morning_costs():
    town = sample("town")
    assert (len(town.stops), len(town.schools), len(town.fleet)) == (60, 4, 2)
    nominal, robust, slowest = (
        solve(town.with_settings(interval_pct=interval), iterations=5000)
        for interval in (0, 10, 25)
    )
    assert check(town, nominal.plan)
    assert not check(town, robust.plan)
    assert not slowest.plan.unserved
    assert not slowest.stretched


def test_an_unknown_sample():
    with pytest.raises(InputError, match="town, riverside, paper"):
        sample("city")
