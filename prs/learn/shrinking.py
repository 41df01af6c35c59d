"""Replacing all literals that a learned clause has on one level by one that implies them (Fleury and Biere 2021).

They are resolved as on the conflict's level, but only while each literal that this brings from a lower level is implied
by the clause. So the clause gains no level, and still follows by unit propagation.
"""

from prs.learn.learner import Learner
from prs.learn.minimising import is_implied
from prs.native import inline, kernel
from prs.propagate.engine import NONE
from prs.propagate.store import CLAUSE, header_of, literals_of
from prs.propagate.trail import level_of, position_of


@inline
def open_literal(learner: Learner, literal: int) -> None:
    if not learner.is_open[literal >> 1]:
        learner.is_open[literal >> 1] = True
        learner.opened.push(literal >> 1)
        learner.level_marks[level_of(learner.engine, literal)].open_count += 1


@inline
def absorb(learner: Learner, literal: int, level: int) -> bool:
    if level_of(learner.engine, literal) < level:
        return is_implied(learner, literal, 0)
    open_literal(learner, literal)
    return True


@inline
def absorb_reason(learner: Learner, variable: int) -> bool:
    engine, assignment = learner.engine, learner.engine.assignments[variable]
    if assignment.reason == NONE:
        return False
    if assignment.cause != NONE:
        return absorb(learner, assignment.cause, assignment.level)
    engine.work += 2
    if header_of(engine, assignment.reason).kind != CLAUSE:
        return False
    for literal in literals_of(engine, assignment.reason):
        if not absorb(learner, literal, assignment.level):
            return False
    return True


@kernel
def implication_point(learner: Learner, level: int) -> int:
    """The false literal that can stand for the open ones of that level, or NONE."""
    engine, mark = learner.engine, learner.level_marks[level]
    position = mark.latest
    while mark.open_count > 1 and absorb_reason(learner, engine.trail[position] >> 1):
        mark.open_count -= 1
        position -= 1
        while not learner.is_open[engine.trail[position] >> 1]:
            position -= 1
    engine.work += (mark.latest - position) >> 3
    return engine.trail[position] ^ 1 if mark.open_count == 1 else NONE


@kernel
def shrink_clause(learner: Learner) -> None:
    """Call after minimising, which has marked the levels."""
    engine, clause, kept = learner.engine, learner.clause, 1
    for literal in clause[1:]:
        open_literal(learner, literal)
        mark = learner.level_marks[level_of(engine, literal)]
        mark.latest = max(mark.latest, position_of(engine, literal))
    for literal in clause[1:]:
        mark = learner.level_marks[level_of(engine, literal)]
        if mark.open_count > 0:
            point = implication_point(learner, level_of(engine, literal))
            mark.open_count, mark.is_shrunk = 0, point != NONE
            clause[kept], kept = literal if point == NONE else point, kept + 1
        elif not mark.is_shrunk:
            clause[kept], kept = literal, kept + 1
    clause.truncate(kept)
    for variable in learner.opened:
        learner.is_open[variable] = False
    learner.opened.clear()
