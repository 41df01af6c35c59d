"""Improving a poor solution in strides.

Search keeps its phases, so after a solution it gives up only what the new limit forces: one unit, for a whole descent.
While solutions come that easily, each descent begins by giving up twice as many of the literals that the last one paid
for, much as TORC's optimistic polarity does (Nadel 2019). These are plain decisions, which rule out nothing.
"""

from prs.native import Ref, Struct, entry
from prs.propagate.engine import UNASSIGNED
from prs.propagate.trail import decide
from prs.search.loop import settle
from prs.search.state import PAUSED, SATISFIED, Search, retreat
from prs.strategies.goal import Goal, is_true_in

EASY_CONFLICTS = 3
SHORTEST_STRIDE = 4  # a few easy solutions in a row happen on any problem


class Strides(Struct):
    search: Ref[Search]
    goal: Ref[Goal]
    length: int
    place: int  # among the goal's terms, where the next one begins
    conflicts: int  # the engine's count at the last solution


@entry
def take_stride(strides: Strides) -> None:
    """Call after a solution, and go on with the search."""
    search, engine, terms = strides.search, strides.search.engine, strides.goal.terms[:]
    was_easy = engine.statistics.conflicts - strides.conflicts <= EASY_CONFLICTS + strides.length // 8
    strides.length = min(2 * strides.length + 1, len(terms)) if was_easy else strides.length // 4
    strides.conflicts, left = engine.statistics.conflicts, strides.length
    if left < SHORTEST_STRIDE:
        return
    retreat(search, 0)
    outcome = settle(search)
    for _ in range(len(terms)):
        if left == 0 or outcome != PAUSED or engine.statistics.conflicts > strides.conflicts + strides.length:
            break
        strides.place = (strides.place + 1) % len(terms)
        literal = terms[strides.place].literal
        if engine.values[literal] == UNASSIGNED and is_true_in(search.phases.solution, literal):
            decide(engine, literal ^ 1)
            outcome, left = settle(search), left - 1
    if outcome != PAUSED and outcome != SATISFIED:
        retreat(search, 0)
