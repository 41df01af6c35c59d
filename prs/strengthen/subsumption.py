"""Finding the constraints that one inequality implies by weakening alone.

It is the subsumption of clauses, with coefficients. A constraint goes only for a given one that stays or takes its
place, so the solutions are the same. The test is sufficient, but misses implications that need division.
"""

from prs.native import entry, kernel
from prs.problem.inequality import Inequality, coefficient_of, coefficient_sum
from prs.propagate.engine import Engine
from prs.propagate.store import CLAUSE, coefficient_at, degree_of, discard, header_of, literals_of, load_constraint
from prs.strengthen.occurrences import is_live, rarest_literal, slots_with
from prs.strengthen.state import Strengthener, begin_round, may_go_on, note_success


@kernel
def subsumes(engine: Engine, inequality: Inequality, slack: int, reference: int) -> bool:
    """Cut each coefficient down to the constraint's, at the degree's expense, and see if enough degree is left.

    A clause is saturated afterwards, so its coefficients need no cutting.
    """
    literals, is_clause = literals_of(engine, reference), header_of(engine, reference).kind == CLAUSE
    shared = 0
    for index in range(len(literals)):
        coefficient = coefficient_of(inequality, literals[index])
        shared += coefficient if is_clause else min(coefficient, coefficient_at(engine, reference, index))
    engine.work += 2 + engine.miss_work + (len(literals) >> 2)
    return shared - slack >= degree_of(engine, reference)


@kernel
def find_subsumed(strengthener: Strengthener, literal: int, spared: int) -> None:
    """List the slots with that literal, but for one, that `stronger` subsumes."""
    stronger = strengthener.stronger
    slack = coefficient_sum(stronger) - stronger.degree
    strengthener.subsumed.clear()
    for slot in slots_with(strengthener, literal):
        reference = strengthener.slots[slot].reference
        if slot != spared and is_live(strengthener, slot) and subsumes(strengthener.engine, stronger, slack, reference):
            strengthener.subsumed.push(slot)
    strengthener.engine.work += len(slots_with(strengthener, literal)) + 2 * strengthener.engine.miss_work


@kernel
def discard_subsumed(strengthener: Strengthener) -> None:
    for slot in strengthener.subsumed:
        discard(strengthener.engine, strengthener.slots[slot].reference)
        note_success(strengthener)
    strengthener.engine.statistics.subsumed += len(strengthener.subsumed)


@entry
def remove_subsumed(strengthener: Strengthener, budget: int) -> None:
    """Needs the occurrences. It looks only where a constraint's rarest literal occurs."""
    begin_round(strengthener, budget)
    for slot in range(len(strengthener.slots)):
        reference = strengthener.slots[slot].reference
        if is_live(strengthener, slot) and may_go_on(strengthener):
            load_constraint(strengthener.engine, reference, strengthener.stronger)
            find_subsumed(strengthener, rarest_literal(strengthener, reference), slot)
            discard_subsumed(strengthener)
