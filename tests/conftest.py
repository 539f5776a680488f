import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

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
    if not (name := os.environ.get("STRUCTMM_PUBLISHED")):
        pytest.skip("set STRUCTMM_PUBLISHED to the folder of published scheme files")
    if not (folder := Path(name)).is_dir():
        pytest.fail(f"STRUCTMM_PUBLISHED names no folder: {name}")
    return folder.resolve()
