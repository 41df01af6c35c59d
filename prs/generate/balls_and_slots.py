"""Jeroslow and Wang's balls and slots: the pigeonhole clauses, and also that no ball lies in two slots."""

from itertools import count

from prs.generate.at_most_one import pairwise

MOST_BALLS = MOST_SLOTS = 160  # about four million clauses


def balls_and_slots_clauses(balls: int, slots: int) -> tuple[int, list[list[int]]]:
    """The number of variables and the DIMACS clauses.

    Variable `ball * slots + slot + 1` puts a ball in a slot, both counted from 0, which is the order of DPLH-SEQ.
    """
    if not (1 <= balls <= MOST_BALLS and 1 <= slots <= MOST_SLOTS):
        raise ValueError(f"there must be from 1 to {MOST_BALLS} balls, and from 1 to {MOST_SLOTS} slots")
    placements = range(1, balls * slots + 1)
    by_ball = [placements[ball * slots : (ball + 1) * slots] for ball in range(balls)]
    by_slot = [placements[slot::slots] for slot in range(slots)]
    exclusions = [clause for group in by_ball + by_slot for clause in pairwise(group, count())]
    return len(placements), [*map(list, by_ball), *exclusions]
