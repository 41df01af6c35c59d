"""Removing the clauses that one subsumes, and shortening those that it subsumes but for one negated literal.

Resolvents often subsume other clauses, so each new one is compared with those of its rarest variable (Eén and Biere
2005). Both rules keep the solutions.
"""

from prs.native import inline, kernel
from prs.propagate.engine import NONE, UNASSIGNED
from prs.propagate.root import propagate_root
from prs.propagate.store import header_of, literals_of
from prs.strengthen.elimination.state import Eliminator, add_drafts, is_satisfied, remove_clause, set_marks

MOST_COMPARISONS = 300


@inline
def occurrence_count(eliminator: Eliminator, literal: int) -> int:
    return len(eliminator.occurrences[literal]) + len(eliminator.occurrences[literal ^ 1])


@kernel
def draft_without(eliminator: Eliminator, reference: int, dropped: int) -> None:
    """For a clause that is not satisfied, and so has two open literals."""
    drafts, place = eliminator.drafts, len(eliminator.drafts)
    drafts.push(0)
    for literal in literals_of(eliminator.engine, reference):
        if literal != dropped and eliminator.engine.values[literal] == UNASSIGNED:
            drafts.push(literal)
    drafts[place] = len(drafts) - place - 1


@inline
def compare_with_marked(eliminator: Eliminator, reference: int, marked_count: int) -> None:
    engine, shared, negated = eliminator.engine, 0, NONE
    for literal in literals_of(engine, reference):
        shared += eliminator.marks[literal]
        if eliminator.marks[literal ^ 1]:
            negated = literal
    engine.work += header_of(engine, reference).size >> 2
    if shared + (negated != NONE) == marked_count and not is_satisfied(engine, reference):
        if negated != NONE:
            draft_without(eliminator, reference, negated)
        remove_clause(eliminator, reference)
        engine.statistics.subsumed += 1


@kernel
def subsume_with(eliminator: Eliminator, reference: int) -> None:
    engine, literals = eliminator.engine, literals_of(eliminator.engine, reference)
    rarest = literals[0]
    for literal in literals:
        if occurrence_count(eliminator, literal) < occurrence_count(eliminator, rarest):
            rarest = literal
    engine.work += 2 + len(literals)
    if header_of(engine, reference).garbage or occurrence_count(eliminator, rarest) > MOST_COMPARISONS:
        return
    set_marks(eliminator, reference, True)
    for literal in (rarest, rarest ^ 1):
        for other in eliminator.occurrences[literal]:
            header = header_of(engine, other)
            if other != reference and header.size >= len(literals) and not header.garbage:
                compare_with_marked(eliminator, other, len(literals))
    engine.work += occurrence_count(eliminator, rarest)
    set_marks(eliminator, reference, False)
    add_drafts(eliminator)
    propagate_root(engine)
