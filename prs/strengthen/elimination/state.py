"""The given clauses by literal, kept up to date as they come and go."""

from prs.native import Int32, Ref, ShortVector, Span, Struct, Vector, entry, inline, kernel
from prs.problem.postsolve import Postsolve
from prs.propagate.engine import TRUE, UNASSIGNED, Engine
from prs.propagate.fixpoint import attach_new_clause
from prs.propagate.root import add_unit
from prs.propagate.store import (
    CARDINALITY,
    CLAUSE,
    GIVEN,
    LEARNED,
    PERMANENT,
    degree_of,
    discard,
    header_of,
    literals_of,
)

LARGEST_GATE_CHOICE = 3  # a larger at-most-one is seldom part of a circuit, and search needs it whole


class Eliminator(Struct):
    engine: Ref[Engine]
    eliminated: Ref[Postsolve]
    allowance: int  # how many more clauses an elimination may leave than it removes
    largest_expanded: int  # cardinalities up to this size are turned into clauses
    is_kept: Vector[bool]  # by variable
    is_touched: Vector[bool]  # by variable: its clauses have changed since it was last tried
    occurrences: Vector[ShortVector[Int32]]  # by literal; some may be discarded
    marks: Vector[bool]  # by literal
    waiting: Vector[Int32]  # variables to try, from the back
    subsumers: Vector[Int32]  # clauses to compare with the others, from the back
    gate: Vector[Int32]  # clauses that define the variable being tried
    inputs: Vector[Int32]  # the variables of a gate
    drafts: Vector[Int32]  # clauses to add, each after its length


@kernel
def list_clause(eliminator: Eliminator, reference: int) -> None:
    for literal in literals_of(eliminator.engine, reference):
        eliminator.occurrences[literal].push(reference)
        eliminator.is_touched[literal >> 1] = True
    eliminator.subsumers.push(reference)
    eliminator.engine.work += 3 * header_of(eliminator.engine, reference).size


@inline
def can_be_clauses(eliminator: Eliminator, reference: int) -> bool:
    header = header_of(eliminator.engine, reference)
    is_tiny = header.kind == CARDINALITY and header.size <= eliminator.largest_expanded
    if is_tiny and header.size > LARGEST_GATE_CHOICE:
        is_tiny = degree_of(eliminator.engine, reference) < header.size - 1
    return header.origin <= LEARNED and (header.kind == CLAUSE or is_tiny)


@entry
def keep_counted(eliminator: Eliminator, variable_count: int, paid: Span[Int32]) -> int:
    """Keep the engine's own variables, the objective's, and all that are counted. Returns how many others there are."""
    engine, is_kept = eliminator.engine, eliminator.is_kept
    is_kept.resize(len(engine.assignments))
    eliminator.eliminated.is_gone.resize(len(engine.assignments))
    for literal in paid:
        is_kept[literal >> 1] = True
    for reference in engine.constraints:
        header = header_of(engine, reference)
        is_lasting = not header.garbage and (header.origin != LEARNED or header.glue == PERMANENT)
        if is_lasting and not can_be_clauses(eliminator, reference):
            for literal in literals_of(engine, reference):
                is_kept[literal >> 1] = True
    engine.work += len(engine.constraints)
    count = 0
    for variable in range(len(is_kept)):
        is_kept[variable] |= variable >= variable_count or eliminator.eliminated.is_gone[variable]
        count += not is_kept[variable] and engine.values[2 * variable] == UNASSIGNED
    return count


@entry
def list_clauses(eliminator: Eliminator) -> None:
    engine = eliminator.engine
    eliminator.occurrences.resize(len(engine.values))
    eliminator.marks.resize(len(engine.values))
    eliminator.is_touched.resize(len(engine.assignments))
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.origin == GIVEN and header.kind == CLAUSE and not header.garbage:
            list_clause(eliminator, reference)


@kernel
def remove_clause(eliminator: Eliminator, reference: int) -> None:
    discard(eliminator.engine, reference)
    for literal in literals_of(eliminator.engine, reference):
        eliminator.is_touched[literal >> 1] = True


@inline
def is_satisfied(engine: Engine, reference: int) -> bool:
    for literal in literals_of(engine, reference):
        if engine.values[literal] == TRUE:
            return True
    return False


@kernel
def tidy_occurrences(eliminator: Eliminator, literal: int) -> None:
    engine, references, kept = eliminator.engine, eliminator.occurrences[literal], 0
    for reference in references:
        references[kept] = reference
        kept += not header_of(engine, reference).garbage and not is_satisfied(engine, reference)
    engine.work += 3 * len(references)
    references.truncate(kept)


@inline
def set_marks(eliminator: Eliminator, reference: int, value: bool) -> None:
    for literal in literals_of(eliminator.engine, reference):
        eliminator.marks[literal] = value


@kernel
def add_drafts(eliminator: Eliminator) -> None:
    """Each must follow by propagation."""
    engine, drafts, first = eliminator.engine, eliminator.drafts, 1
    while first < len(drafts) and not engine.refuted:
        literals = drafts[first : first + drafts[first - 1]]
        first += len(literals) + 1
        if len(literals) == 1:
            add_unit(engine, literals[0])
        else:
            list_clause(eliminator, attach_new_clause(engine, literals, GIVEN, 0))
    drafts.clear()
