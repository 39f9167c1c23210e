"""Chooses a district's best source of travel times."""

from sbrp_core.model.district import District
from sbrp_core.model.leg_times import LegTimes
from sbrp_core.travel.estimate import Estimate
from sbrp_core.travel.matrix import Matrix


def leg_times(district: District) -> LegTimes:
    """The district's travel times, with every leg at the slow end of its interval."""
    if district.times is not None:
        return LegTimes(district, Matrix(district, district.times))
    if district.roads is not None:
        from sbrp_core.travel.streets import StreetTimes  # SciPy is slow to import

        return LegTimes(district, StreetTimes(district, district.roads))
    return LegTimes(district, Estimate(district))
