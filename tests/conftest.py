import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """Streets and their times are kept apart from the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SBRP_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
