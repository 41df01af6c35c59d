"""Tests run on the checked build unless PRS_CHECKED=0, and draw the same examples every time."""

import os

os.environ.setdefault("PRS_CHECKED", "1")

from hypothesis import HealthCheck, settings

from prs.native import library

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("PRS_EXAMPLES", "200")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_sessionstart():
    library.read_object()
