from functools import cache

import pytest

from sbrp_core.classroom.prepare import prepare
from sbrp_core.inputs.samples import sample


@pytest.fixture(scope="session")
def lesson_at():
    """The whole lesson for an interval, solved once."""

    @cache
    def solved(interval):
        return list(prepare(sample("paper").with_settings(interval_pct=interval)))[-1]

    return solved
