"""Weakening a constraint to a clause that still explains what it did (Dixon and Ginsberg).

The false literals of a reason, with the one that it forced, are a clause that it implies. Some can be left out, as long
as their coefficients stay within the surplus. Only those that were false before the forced one count.
"""

from prs.learn.glue import note_use
from prs.learn.learner import UNMARKED, Learner
from prs.native import Int32, Span, inline, kernel
from prs.propagate.engine import NONE, Engine
from prs.propagate.store import CLAUSE, coefficient_at, degree_of, header_of, literals_of
from prs.propagate.trail import is_false_before, level_of, position_of


@kernel
def surplus_of(engine: Engine, reference: int, forced: int, position: int) -> int:
    """How much false weight the constraint could lose, and still force that literal or, for NONE, be violated."""
    literals = literals_of(engine, reference)
    surplus = degree_of(engine, reference) - 1
    for index in range(len(literals)):
        if literals[index] != forced and not is_false_before(engine, literals[index], position):
            surplus -= coefficient_at(engine, reference, index)
    engine.work += 1 + (len(literals) >> 1)
    assert surplus >= 0
    return surplus


@kernel
def weaken_to_clause(learner: Learner, reference: int, forced: int, position: int) -> None:
    """Fill `explanation`. The surplus is spent on the smallest literals that analysis has not met yet."""
    engine = learner.engine
    literals, surplus = literals_of(engine, reference), surplus_of(engine, reference, forced, position)
    learner.explanation.clear()
    learner.explained, learner.explained_until = NONE if forced == NONE else reference, 0
    for index in range(len(literals) - 1, -1, -1):
        literal = literals[index]
        if not is_false_before(engine, literal, position) or level_of(engine, literal) == 0:
            continue
        coefficient = coefficient_at(engine, reference, index)
        if coefficient <= surplus and learner.marks[literal >> 1] == UNMARKED:
            surplus -= coefficient
        else:
            learner.explanation.push(literal)
            learner.explained_until = max(learner.explained_until, position_of(engine, literal))


@inline
def explain(learner: Learner, reference: int, forced: int, position: int) -> Span[Int32]:
    """False literals that, with those met so far, suffice for what the constraint did. `forced` may be among them."""
    engine = learner.engine
    note_use(learner, reference)
    if header_of(engine, reference).kind == CLAUSE:
        return literals_of(engine, reference)
    learner.counting_took_part = True
    if forced != NONE and engine.assignments[forced >> 1].cause != NONE:
        learner.explanation.clear()
        learner.explanation.push(engine.assignments[forced >> 1].cause)
    elif reference == learner.explained and learner.explained_until < position:
        learner.explanation.clear()  # larger terms are forced first, so what explained a later one explains this too
    else:
        weaken_to_clause(learner, reference, forced, position)
    return learner.explanation[:]
