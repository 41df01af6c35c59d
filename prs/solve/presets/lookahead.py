"""Branching by propagation, in the manner of PROP31: try both values of the variables that binary clauses point to.

The variable that propagates most on both sides leaves the smallest tree (Li and Anbulagan 1997). Each trial is taken
back, so it chooses a literal and derives nothing.
"""

from prs.native import Int8, Struct, Vector, kernel
from prs.native.sorting import Ranked, push_ranked, sort_ranking
from prs.propagate.engine import NONE, Engine
from prs.propagate.reach import FAILS, reach_of
from prs.solve.presets.remainders import BINARY, weigh_literals

LEAST_CANDIDATES = 10
MOST_WORK = 3_000_000  # for one decision, so that limits are still seen on large problems
CLASS_STEP = 1 << 50


class Lookahead(Struct):
    cheap_values: Vector[Int8]  # by variable, if there is an objective
    weights: Vector[float]
    candidates: Vector[Ranked]


@kernel
def list_candidates(engine: Engine, lookahead: Lookahead) -> None:
    """The variables in three binary clauses, with both signs. If those are few, the nearest others join them.

    A monotone variable is a candidate only if all are, since a split on it does the same work twice.
    """
    candidates, passed, two_sided = lookahead.candidates, 0, 0
    candidates.clear()
    for positive in range(0, len(engine.values), 2):
        ups, downs = lookahead.weights[positive], lookahead.weights[positive + 1]
        if ups + downs > 0:
            passes, is_two_sided = ups + downs >= 3 and min(ups, downs) >= 1, min(ups, downs) > 0
            passed, two_sided = passed + passes, two_sided + is_two_sided
            push_ranked(candidates, -(CLASS_STEP * (int(passes) + int(is_two_sided)) + int(ups + downs)), positive)
    sort_ranking(candidates)
    engine.work += 4 * len(candidates)
    candidates.truncate(min(two_sided if two_sided > 0 else len(candidates), max(passed, LEAST_CANDIDATES)))


@kernel
def look_ahead(engine: Engine, lookahead: Lookahead) -> int:
    """A literal that fails, or else the cheaper or longer side of the variable that reaches furthest on both.

    NONE if every constraint is satisfied.
    """
    if not weigh_literals(engine, BINARY, lookahead.weights):
        return NONE
    list_candidates(engine, lookahead)
    best, best_score, work_limit = NONE, 0, engine.work + MOST_WORK
    for candidate in lookahead.candidates:
        up, down = reach_of(engine, candidate.item), reach_of(engine, candidate.item + 1)
        if up == FAILS or down == FAILS:
            return candidate.item + (up != FAILS)
        if up * down > best_score:
            best, best_score = candidate.item + (down > up), up * down
        if engine.work >= work_limit:
            break
    variable = best >> 1
    return 2 * variable + 1 - lookahead.cheap_values[variable] if variable < len(lookahead.cheap_values) else best
