"""Choosing the variable on which a cube is split: lookahead among those that its search has found most active.

A variable that propagates far on both sides gives two easier halves (Heule and others 2011). It is one of the problem's
own and free in the cube, so the halves cover that exactly.
"""

from collections.abc import Sequence

from prs.native import Int32, Span, entry, int32s, kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.propagate.engine import NONE, UNASSIGNED
from prs.propagate.fixpoint import propagate
from prs.propagate.reach import FAILS, assume_in_turn, reach_of
from prs.propagate.trail import backtrack, decide
from prs.search.state import Search

CANDIDATES = 30
KEY_RANGE = 2.0**40


@kernel
def rank_by_activity(search: Search, variable_count: int) -> None:
    """Leave the most active free variables in `engine.ranking`."""
    engine, activity = search.engine, search.activity
    engine.ranking.clear()
    for variable in range(variable_count):
        if engine.values[2 * variable] == UNASSIGNED:
            recent = min(activity.scores[variable] / activity.increment, 1000.0)
            push_ranked(engine.ranking, -int(KEY_RANGE * recent) - 1, variable)
    sort_ranking(engine.ranking)
    engine.work += 4 * len(engine.ranking)
    engine.ranking.truncate(min(CANDIDATES, len(engine.ranking)))


@kernel
def best_candidate(search: Search) -> int:
    """By activity, times the reach of both sides. Where one side fails, the other is assumed for the rest."""
    engine = search.engine
    best, best_score = engine.ranking[0].item, 0.0
    for candidate in engine.ranking:
        positive = 2 * candidate.item
        if engine.values[positive] != UNASSIGNED:
            continue
        up, down = reach_of(engine, positive), reach_of(engine, positive + 1)
        if up == FAILS and down == FAILS:
            return candidate.item
        if up == FAILS or down == FAILS:
            decide(engine, positive + (up == FAILS))
            propagate(engine)
        elif -float(candidate.key) * up * down > best_score:
            best, best_score = candidate.item, -float(candidate.key) * up * down
    return best


@entry
def look_ahead(search: Search, cube: Span[Int32], variable_count: int) -> int:
    engine, literal = search.engine, NONE
    if assume_in_turn(engine, cube):
        rank_by_activity(search, variable_count)
        if len(engine.ranking) > 0:
            variable = best_candidate(search)
            literal = 2 * variable + 1 - search.phases.saved[variable]
    backtrack(engine, 0)
    return literal


def choose_split(search: Search, cube: Sequence[int], variable_count: int) -> int:
    """Call at the propagated root. Returns the side to try first, or NONE if propagation settles the cube.

    Only the first `variable_count` variables qualify, because any others mean nothing to another engine.
    """
    return look_ahead(search, int32s(cube), variable_count)
