from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

PUBLISHED = Path(__file__).resolve().parents[2] / "shared" / "published"

settings.register_profile(
    "repeatable",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("repeatable")


@pytest.fixture(scope="session")
def published():
    """The folder of other people's scheme files, which lies outside the repository."""
    if not PUBLISHED.is_dir():
        pytest.skip("the published schemes (../shared/published) are not here")
    return PUBLISHED
