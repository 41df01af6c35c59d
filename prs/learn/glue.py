"""Glue: how many decision levels it takes to make a constraint propagate (Audemard and Simon 2009).

One that joins few levels is likely to propagate again, so glue guides deletion, restarts and sharing. It only falls.
"""

from prs.learn.learner import Learner, stamp_level
from prs.native import inline, kernel
from prs.problem.inequality import Inequality, coefficient_sum
from prs.propagate.engine import FALSE
from prs.propagate.store import CLAUSE, LEARNED, header_of, literals_of
from prs.propagate.trail import level_of

LASTING_GLUE = 2  # such constraints are kept for good
GOOD_GLUE = 6  # and such clauses for two deletion rounds after a use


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
    if header.origin != LEARNED:
        return
    if header.kind == CLAUSE and header.glue > LASTING_GLUE:
        learner.stamp += 1
        levels = 0
        for literal in literals_of(engine, reference):
            levels += stamp_level(learner, level_of(engine, literal))
            if levels > header.glue:
                break
        header.glue = min(header.glue, levels)
    header.used = 2 if header.glue <= GOOD_GLUE and header.kind == CLAUSE else 1
