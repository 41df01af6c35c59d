"""What a run's schedule needs to know of the team that it works in. The defaults are for a run that works alone."""

from collections.abc import Mapping
from typing import NamedTuple

from prs.strategies.shares import MAJOR

OPENING = "opening"  # among the factors, for the first look for solutions


class Role(NamedTuple):
    factors: Mapping[str, float] = {}  # on the claims of strategies, by name; 0 leaves one to another worker
    longest_turn: float = MAJOR  # in full turns
    # As the methods of `Strategy`, for those that the others run.
    may_restart: bool = True
    is_closing_in: bool = False
