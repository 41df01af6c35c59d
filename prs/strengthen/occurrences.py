"""Which given constraints each literal occurs in."""

from prs.native import entry, inline, kernel
from prs.propagate.engine import Engine
from prs.propagate.store import GIVEN, coefficient_at, degree_of, header_of, literals_of
from prs.strengthen.state import Slot, Strengthener


@kernel
def fill_slot(engine: Engine, slot: Slot, reference: int) -> None:
    slot.reference, slot.hits = reference, 0
    slot.least_hits = degree_of(engine, reference) // coefficient_at(engine, reference, 0) + 1


@kernel
def add_slot(strengthener: Strengthener, reference: int) -> None:
    engine = strengthener.engine
    for literal in literals_of(engine, reference):
        strengthener.occurrences[literal].push(len(strengthener.slots))
    fill_slot(engine, strengthener.slots.push_new(), reference)
    engine.work += header_of(engine, reference).size


@entry
def list_occurrences(strengthener: Strengthener) -> None:
    engine = strengthener.engine
    forget_occurrences(strengthener)
    strengthener.occurrences.resize(len(engine.values))
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.origin == GIVEN and not header.garbage:
            add_slot(strengthener, reference)


@entry
def forget_occurrences(strengthener: Strengthener) -> None:
    for slots in strengthener.occurrences:
        slots.release()
    strengthener.occurrences.release()
    strengthener.slots.release()


@inline
def is_live(strengthener: Strengthener, slot: int) -> bool:
    return not header_of(strengthener.engine, strengthener.slots[slot].reference).garbage


@kernel
def rarest_literal(strengthener: Strengthener, reference: int) -> int:
    literals = literals_of(strengthener.engine, reference)
    rarest = literals[0]
    for literal in literals:
        if len(strengthener.occurrences[literal]) < len(strengthener.occurrences[rarest]):
            rarest = literal
    return rarest
