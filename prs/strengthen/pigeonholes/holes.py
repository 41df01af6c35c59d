"""Adding the holes of a family as at-most-one constraints, and the sum of those and the pigeons."""

from prs.native import Int32, Span, entry, kernel
from prs.problem.inequality import PREMISE, add_term, record_addition, restart_from_nothing
from prs.prooflog.log import log_clause, log_deletions
from prs.propagate.engine import FALSE, NONE, UNASSIGNED
from prs.propagate.fixpoint import propagate
from prs.propagate.root import add_at_root, log_short_clause, propagate_root
from prs.propagate.store import LEARNED, PERMANENT, degree_of, header_of, literals_of
from prs.propagate.trail import backtrack, decide
from prs.strengthen.cardinality import add_cardinality
from prs.strengthen.pigeonholes.families import Family
from prs.strengthen.pigeonholes.rivals import choices_of
from prs.strengthen.state import Strengthener


@kernel
def excludes_members(strengthener: Strengthener, literal: int) -> bool:
    """Check it anew, since search may have deleted what once showed it. The members are negated literals."""
    engine = strengthener.engine
    decide(engine, literal)
    holds = propagate(engine)
    for member in strengthener.members:
        holds &= member >> 1 != literal >> 1 and engine.values[member] != FALSE
        if holds and engine.values[member] == UNASSIGNED:
            decide(engine, member ^ 1)
            holds = not propagate(engine)
            backtrack(engine, 1)
            if holds:  # the proof of the cardinality needs it to propagate
                log_short_clause(engine, literal ^ 1, member, NONE)
    backtrack(engine, 0)
    return holds


@kernel
def covering_constraint(strengthener: Strengthener) -> int:
    """An at-most-one that has all the members, or NONE. Such a constraint watches all its literals."""
    engine = strengthener.engine
    if len(engine.cardinality_watches) == 0:
        return NONE
    for first in engine.cardinality_watches[strengthener.members[0]]:
        header, shared = header_of(engine, first.reference), 0
        if header.size == degree_of(engine, first.reference) + 1 and not header.garbage:
            for member in strengthener.members:
                for watch in engine.cardinality_watches[member]:
                    shared += watch.reference == first.reference
                engine.work += len(engine.cardinality_watches[member]) >> 2
            if shared == len(strengthener.members):
                return first.reference
    return NONE


@kernel
def add_hole(family: Family, hole: int) -> None:
    rivals, strengthener = family.rivals, family.rivals.strengthener
    engine, first_step = strengthener.engine, strengthener.engine.proof.last_id + 1
    strengthener.members.clear()
    for pigeon in family.pigeons:
        for number in choices_of(rivals, pigeon):
            literal = rivals.literals[number]
            is_open = family.holes[number] == 1 + hole and engine.values[literal] == UNASSIGNED
            if is_open and excludes_members(strengthener, literal):
                strengthener.members.push(literal ^ 1)
    end_step = engine.proof.last_id + 1
    if len(strengthener.members) >= 3 and covering_constraint(strengthener) == NONE:
        add_cardinality(strengthener, 2, LEARNED)
    log_deletions(engine.proof, first_step, end_step)


@kernel
def add_to_sum(strengthener: Strengthener, literals: Span[Int32], degree: int, proof_id: int) -> None:
    for literal in literals:
        add_term(strengthener.stronger, 1, literal)
    strengthener.stronger.degree += degree
    record_addition(strengthener.stronger, PREMISE, proof_id, 1)


@kernel
def add_pigeons_to_sum(family: Family) -> None:
    rivals, strengthener = family.rivals, family.rivals.strengthener
    for pigeon in family.pigeons:
        strengthener.members.clear()
        for number in choices_of(rivals, pigeon):
            strengthener.members.push(rivals.literals[number])
        add_to_sum(strengthener, strengthener.members, 1, log_clause(strengthener.engine.proof, strengthener.members))


@entry
def add_holes(family: Family) -> None:
    """The sum says that the pigeons for which the holes have no room must go elsewhere."""
    strengthener, engine = family.rivals.strengthener, family.rivals.strengthener.engine
    restart_from_nothing(strengthener.stronger)
    for hole in range(family.hole_count):
        if propagate_root(engine):
            add_hole(family, hole)
            reference = covering_constraint(strengthener) if len(strengthener.members) >= 3 else NONE
            if reference != NONE:
                literals, degree = literals_of(engine, reference), degree_of(engine, reference)
                add_to_sum(strengthener, literals, degree, header_of(engine, reference).proof_id)
    if propagate_root(engine):
        first_step = engine.proof.last_id + 1
        add_pigeons_to_sum(family)
        end_step = engine.proof.last_id + 1
        add_at_root(engine, strengthener.stronger, LEARNED, PERMANENT)
        log_deletions(engine.proof, first_step, end_step)
