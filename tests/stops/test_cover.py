"""The cover, on matrices that have no geometry to help it."""

from itertools import combinations_with_replacement, count, product

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array

from sbrp_core.stops.cover import PATCH, cover
from sbrp_core.stops.greedy import greedy_cover


@st.composite
def tiny_walks(draw):
    sites = draw(st.integers(1, 5))
    row = st.lists(st.sampled_from([0, 0, 1, 2, 5]), min_size=sites, max_size=sites).filter(any)
    return np.array(draw(st.lists(row, min_size=1, max_size=7)), dtype=float)


def seatings(walks, sites, cap):
    """Every way to send each student to one of these stops."""
    options = [[stop for stop, site in enumerate(sites) if row[site]] for row in walks]
    return (way for way in product(*options) if max(map(way.count, way)) <= cap)


def fewest_by_trial(walks, cap):
    return next(
        stops
        for stops in count(-(-len(walks) // cap))
        for sites in combinations_with_replacement(range(walks.shape[1]), stops)
        if any(seatings(walks, sites, cap))
    )


def covered(walks, cap):
    return cover(csr_array(walks), np.arange(walks.shape[1], dtype=float)[:, None], cap)


@settings(max_examples=150)
@given(tiny_walks(), st.integers(1, 7))
def test_no_fewer_stops_would_do_and_no_other_seating_walks_less(walks, cap):
    sites, stop_of = covered(walks, cap)
    walked = walks[range(len(walks)), sites[stop_of]]
    assert walked.all()
    assert np.bincount(stop_of).max() <= cap
    assert len(sites) == fewest_by_trial(walks, cap)
    totals = (
        walks[range(len(walks)), sites[list(way)]].sum() for way in seatings(walks, sites, cap)
    )
    assert walked.sum() == min(totals)


def test_the_site_that_tempts_a_greedy_choice_is_passed_over():
    """Two rows of seven students: a site for each row, and sites for 8, 4 and 2 across both."""
    row, column = np.divmod(np.arange(14), 7)
    walks = np.column_stack([row == 0, row == 1, column < 4, np.isin(column, [4, 5]), column == 6])
    assert len(greedy_cover(csr_array(walks * 1.0), 20).sites) == 3
    assert sorted(covered(walks * 1.0, 20).sites) == [0, 1]


def test_a_street_longer_than_a_patch_gets_the_fewest_stops():
    """Each site serves its own house and two on either side, so it takes one for every five."""
    houses = np.arange(5 * PATCH)
    apart = np.abs(houses[:, None] - houses)
    sites, stop_of = covered(np.where(apart <= 2, apart + 1.0, 0), 20)
    assert len(sites) == PATCH
    assert np.abs(sites[stop_of] - houses).max() == 2


def test_a_crowd_is_parted_between_different_sites_where_it_can_be():
    sites, stop_of = covered(np.tile([1.0, 9.0], (4, 1)), cap=2)
    assert sorted(sites) == [0, 1]
    assert list(np.bincount(stop_of)) == [2, 2]
