"""Dropping the literals of a learned clause that its other literals imply (Sörensson and Biere 2009).

A literal goes if each path back through its reasons ends in the clause; a reason that counts may lose its surplus on
the way. The earliest literal of a level always stays, so the glue and the jump are unchanged.
"""

from prs.learn.learner import NEEDED, REMOVABLE, UNMARKED, Learner, stamp_level
from prs.learn.weakening import surplus_of
from prs.native import kernel
from prs.propagate.engine import NONE
from prs.propagate.store import CLAUSE, coefficient_at, header_of, literals_of
from prs.propagate.trail import is_false_before, level_of, position_of

DEEPEST = 200
LONGEST_COUNTING_REASON = 100


@kernel
def is_implied(learner: Learner, literal: int, depth: int) -> bool:
    """Whether the clause's false literals force this one to be false."""
    mark, assignment = learner.marks[literal >> 1], learner.engine.assignments[literal >> 1]
    if assignment.level == 0:
        return True
    if mark != UNMARKED:
        return mark != NEEDED
    level_mark = learner.level_marks[assignment.level]
    if level_mark.stamp != learner.stamp or assignment.position < level_mark.earliest or depth > DEEPEST:
        return False
    implied = has_implied_reason(learner, literal, depth + 1)
    learner.marks[literal >> 1] = REMOVABLE if implied else NEEDED
    learner.judged.push(literal >> 1)
    return implied


@kernel
def has_implied_reason(learner: Learner, literal: int, depth: int) -> bool:
    engine = learner.engine
    assignment = engine.assignments[literal >> 1]
    if assignment.reason == NONE:
        return False
    if assignment.cause != NONE:
        return is_implied(learner, assignment.cause, depth)
    engine.work += 2
    if header_of(engine, assignment.reason).kind != CLAUSE:
        return has_implied_counting_reason(learner, literal, depth)
    for other in literals_of(engine, assignment.reason):
        if other != literal ^ 1 and not is_implied(learner, other, depth):
            return False
    return True


@kernel
def has_implied_counting_reason(learner: Learner, literal: int, depth: int) -> bool:
    engine = learner.engine
    reference, position = engine.assignments[literal >> 1].reason, position_of(engine, literal)
    literals = literals_of(engine, reference)
    if len(literals) > LONGEST_COUNTING_REASON:
        return False
    surplus = surplus_of(engine, reference, literal ^ 1, position)
    for index in range(len(literals)):
        if is_false_before(engine, literals[index], position) and not is_implied(learner, literals[index], depth):
            surplus -= coefficient_at(engine, reference, index)
            if surplus < 0:
                return False
    return True


@kernel
def mark_levels(learner: Learner) -> int:
    """Note where each level of the clause begins, for nothing earlier on it can be implied. Returns their number."""
    learner.stamp += 1
    count = 0
    for literal in learner.clause[1:]:
        level, position = level_of(learner.engine, literal), position_of(learner.engine, literal)
        if stamp_level(learner, level):
            count += 1
            learner.level_marks[level].earliest, learner.level_marks[level].latest = position, 0
        else:
            learner.level_marks[level].earliest = min(learner.level_marks[level].earliest, position)
    return count


@kernel
def minimise_clause(learner: Learner) -> None:
    learner.glue = mark_levels(learner)
    kept = 1
    for literal in learner.clause[1:]:
        is_earliest = (
            position_of(learner.engine, literal) == learner.level_marks[level_of(learner.engine, literal)].earliest
        )
        if is_earliest or not has_implied_reason(learner, literal, 0):
            learner.clause[kept] = literal
            kept += 1
    learner.clause.truncate(kept)
