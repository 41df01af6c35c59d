import pytest


@pytest.fixture(autouse=True)
def hasty_backdoor(monkeypatch):
    """Any backdoor will do for correctness, and the smallest takes most of the time."""
    monkeypatch.setattr("prs.solve.presets.benders.BACKDOOR_SLICES", 3)
