"""Glue: how many decision levels it takes to make a constraint propagate (Audemard and Simon 2009).

One that joins few levels is likely to propagate again, so glue guides deletion, restarts and sharing. It only falls.
"""

from prs.learn.learner import Learner, stamp_level
from prs.native import entry, inline, kernel
from prs.problem.inequality import Inequality, coefficient_sum
from prs.propagate.engine import FALSE
from prs.propagate.store import CLAUSE, LEARNED, header_of, literals_of
from prs.propagate.trail import level_of

LASTING_GLUE = 2  # such constraints are kept for good
LEAST_GOOD_GLUE, MOST_COUNTED_GLUE = 6, 63
CORE_PERCENT, GOOD_PERCENT = 50, 90  # of the uses, that the first tier has, and the first two
CORE_ROUNDS, GOOD_ROUNDS = 20, 2  # of deletion, for which a use protects their clauses


@kernel
def inequality_glue(learner: Learner, inequality: Inequality) -> int:
    """For a violated inequality in normal form: the levels of the largest false terms that suffice."""
    engine = learner.engine
    learner.stamp += 1
    slack, glue = coefficient_sum(inequality) - inequality.degree, 0
    for term in inequality.terms:
        if slack >= 0 and engine.values[term.literal] == FALSE:
            slack -= term.coefficient
            glue += stamp_level(learner, level_of(engine, term.literal))
    return max(1, glue - 1)


@inline
def note_use(learner: Learner, reference: int) -> None:
    """Protect a learned constraint that took part in a conflict, and lower its glue if that has improved."""
    engine = learner.engine
    header = header_of(engine, reference)
    if header.origin != LEARNED or learner.ignores_uses:
        return
    if header.kind == CLAUSE and header.glue > LASTING_GLUE:
        learner.stamp += 1
        levels = 0
        for literal in literals_of(engine, reference):
            levels += stamp_level(learner, level_of(engine, literal))
            if levels > header.glue:
                break
        header.glue = min(header.glue, levels)
    header.used = 1
    if header.kind == CLAUSE:
        learner.uses[min(header.glue, len(learner.uses) - 1)] += 1
        if header.glue <= learner.good_glue:
            header.used = CORE_ROUNDS if header.glue <= learner.core_glue else GOOD_ROUNDS


@entry
def update_tiers(learner: Learner) -> None:
    """What counts as low glue depends on the problem, so the tiers are set by their shares of the uses."""
    learner.uses.resize(MOST_COUNTED_GLUE + 1)
    total = below = 0
    for count in learner.uses:
        total += count
    learner.core_glue, learner.good_glue = LASTING_GLUE, LEAST_GOOD_GLUE
    for glue in range(MOST_COUNTED_GLUE):
        if 100 * below < CORE_PERCENT * total:
            learner.core_glue = max(LASTING_GLUE, glue)
        if 100 * below < GOOD_PERCENT * total:
            learner.good_glue = max(LEAST_GOOD_GLUE, glue)
        below += learner.uses[glue]
    for glue in range(len(learner.uses)):
        learner.uses[glue] -= learner.uses[glue] >> 3
