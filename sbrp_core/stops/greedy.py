"""A first cover, which serves the students with the least choice first."""

import numpy as np
from scipy.sparse import csr_array

from sbrp_core.stops.grouping import Grouping, entries


def greedy_cover(walks: csr_array, cap: int) -> Grouping:
    """Each student still waiting gets the stop that helps the most others who are hard to serve."""
    choices = np.diff(walks.indptr)
    need = 1 / np.sqrt(choices)
    by_site = csr_array(walks.T)
    site_worth = (by_site > 0) @ need
    stop_of = np.full(walks.shape[0], -1)
    sites: list[int] = []
    for student in np.argsort(choices, kind="stable"):
        if stop_of[student] >= 0:
            continue
        options = entries(walks, student)
        site = options[np.argmax(site_worth[options])]
        near = entries(by_site, site)
        waiting = near[stop_of[near] < 0]
        for boarder in waiting[np.argsort(choices[waiting], kind="stable")[:cap]]:
            stop_of[boarder] = len(sites)
            site_worth[entries(walks, boarder)] -= need[boarder]
        sites.append(site)
    return Grouping(np.array(sites, dtype=int), stop_of)
