"""Resolving weakened clauses, with no arithmetic: to the first unique implication point, or to the decisions.

The latest false literal gives way to its reason until one is left on the conflict's level (Marques-Silva and Sakallah
1999). The resolvent is false throughout, and follows by unit propagation, which is all its proof.
"""

from prs.learn.learner import UNMARKED, Learner, clear_marks, involve
from prs.learn.minimising import minimise_clause
from prs.learn.shrinking import shrink_clause
from prs.learn.weakening import explain
from prs.native import Int32, Span, inline, kernel
from prs.propagate.engine import NONE
from prs.propagate.store import CLAUSE, header_of, literals_of
from prs.propagate.trail import current_level, level_of, root_size

MOST_REASON_GROWTH = 10


@inline
def take_in(learner: Learner, literals: Span[Int32], level: int) -> int:
    """Add false literals to the resolvent. Returns how many of the new ones lie on that level."""
    count = 0
    for literal in literals:
        if learner.marks[literal >> 1] != UNMARKED:
            continue
        literal_level = level_of(learner.engine, literal)
        if literal_level > 0:
            involve(learner, literal >> 1)
            if literal_level == level:
                count += 1
            else:
                learner.clause.push(literal)
    learner.engine.work += 2 + (len(literals) >> 2)
    return count


@kernel
def resolve_to_first_uip(learner: Learner) -> None:
    """Lower levels are fully propagated, so the conflict has a literal on the current one."""
    engine = learner.engine
    level, position = current_level(engine), len(engine.trail)
    learner.counting_took_part, learner.explained = False, NONE
    learner.clause.clear()
    learner.clause.push(NONE)
    reference, pivot, unresolved = engine.conflict, NONE, 0
    while True:
        unresolved += take_in(learner, explain(learner, reference, pivot, position), level) - 1
        position -= 1
        while learner.marks[engine.trail[position] >> 1] == UNMARKED:
            position -= 1
        pivot = engine.trail[position]
        assert level_of(engine, pivot) == level
        if unresolved == 0:
            break
        reference = engine.assignments[pivot >> 1].reason
    learner.clause[0] = pivot ^ 1


@kernel
def derive_clause(learner: Learner) -> None:
    """Set `clause`, its glue, and the level at which it asserts."""
    resolve_to_first_uip(learner)
    minimise_clause(learner)
    shrink_clause(learner)
    clear_marks(learner, learner.judged)
    learner.clause_level = 0
    for literal in learner.clause[1:]:
        involve(learner, literal >> 1)
        learner.clause_level = max(learner.clause_level, level_of(learner.engine, literal))


@inline
def involve_all(learner: Learner, literals: Span[Int32], forced: int) -> None:
    for literal in literals:
        if literal != forced and level_of(learner.engine, literal) > 0:
            involve(learner, literal >> 1)
    learner.engine.work += 2 + (len(literals) >> 2)


@kernel
def involve_reasons(learner: Learner) -> None:
    """Those of the clause's literals, which nearly took part (Liang and others 2016)."""
    engine, most = learner.engine, MOST_REASON_GROWTH * len(learner.involved)
    for literal in learner.clause[1:]:
        assignment = engine.assignments[literal >> 1]
        if assignment.reason == NONE or len(learner.involved) > most:
            continue
        if assignment.cause != NONE:
            involve(learner, assignment.cause >> 1)
        elif header_of(engine, assignment.reason).kind == CLAUSE:
            involve_all(learner, literals_of(engine, assignment.reason), NONE)


@kernel
def resolve_to_decisions(learner: Learner, reference: int, forced: int, end: int) -> None:
    """Set `clause` to the negated decisions or assumptions that made a constraint force a literal, or for NONE fail."""
    engine = learner.engine
    learner.counting_took_part, learner.explained = False, NONE
    learner.clause.clear()
    involve_all(learner, explain(learner, reference, forced, end), forced)
    for position in range(end - 1, root_size(engine) - 1, -1):
        literal = engine.trail[position]
        if learner.marks[literal >> 1] == UNMARKED:
            continue
        reason = engine.assignments[literal >> 1].reason
        if reason == NONE:
            learner.clause.push(literal ^ 1)
        else:
            involve_all(learner, explain(learner, reason, literal, position), literal)
