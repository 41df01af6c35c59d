"""Which given constraints each literal occurs in."""

from prs.native import Int32, Span, entry, inline, kernel
from prs.propagate.engine import Engine
from prs.propagate.store import GIVEN, MOST_WORDS, coefficient_at, degree_of, header_of, literals_of
from prs.strengthen.state import Slot, Strengthener

SPARE_ROOM = 2  # for the constraints that a literal joins


@kernel
def fill_slot(engine: Engine, slot: Slot, reference: int) -> None:
    slot.reference, slot.hits = reference, 0
    slot.least_hits = degree_of(engine, reference) // coefficient_at(engine, reference, 0) + 1


@inline
def slots_with(strengthener: Strengthener, literal: int) -> Span[Int32]:
    """In ascending order and exact when just listed. Later it may have extra slots, and miss new ones."""
    stretch = strengthener.stretches[literal]
    return strengthener.occurrences[stretch.first : stretch.end]


@inline
def is_live(strengthener: Strengthener, slot: int) -> bool:
    return not header_of(strengthener.engine, strengthener.slots[slot].reference).garbage


@kernel
def note_occurrence(strengthener: Strengthener, literal: int, slot: int) -> None:
    stretch, room_end = strengthener.stretches[literal], strengthener.stretches[literal + 1].first
    if stretch.end == room_end:
        slots, stretch.end = slots_with(strengthener, literal), stretch.first
        for other in slots:
            strengthener.occurrences[stretch.end] = other
            stretch.end += is_live(strengthener, other)
        strengthener.engine.work += len(slots)
    if stretch.end < room_end:
        strengthener.occurrences[stretch.end] = slot
        stretch.end += 1


@kernel
def add_slot(strengthener: Strengthener, reference: int) -> None:
    fill_slot(strengthener.engine, strengthener.slots.push_new(), reference)
    for literal in literals_of(strengthener.engine, reference):
        note_occurrence(strengthener, literal, len(strengthener.slots) - 1)


@kernel
def make_room(strengthener: Strengthener) -> None:
    engine, stretches = strengthener.engine, strengthener.stretches
    stretches.resize(len(engine.values) + 1)
    for slot in strengthener.slots:
        for literal in literals_of(engine, slot.reference):
            stretches[literal].end += 1
    total, spare = 0, SPARE_ROOM if len(engine.arena) + SPARE_ROOM * len(stretches) < MOST_WORDS else 0
    for stretch in stretches:
        room = stretch.end + spare
        stretch.first = stretch.end = total
        total += room
    strengthener.occurrences.resize(total)
    engine.work += total * (12 + engine.miss_work) // 12


@entry
def list_occurrences(strengthener: Strengthener) -> None:
    engine = strengthener.engine
    forget_occurrences(strengthener)
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.origin == GIVEN and not header.garbage:
            fill_slot(engine, strengthener.slots.push_new(), reference)
    make_room(strengthener)
    for slot in range(len(strengthener.slots)):
        for literal in literals_of(engine, strengthener.slots[slot].reference):
            strengthener.occurrences[strengthener.stretches[literal].end] = slot
            strengthener.stretches[literal].end += 1


@entry
def forget_occurrences(strengthener: Strengthener) -> None:
    strengthener.stretches.release()
    strengthener.occurrences.release()
    strengthener.slots.release()
    strengthener.stamps.release()


@kernel
def rarest_literal(strengthener: Strengthener, reference: int) -> int:
    literals = literals_of(strengthener.engine, reference)
    rarest = literals[0]
    for literal in literals:
        if len(slots_with(strengthener, literal)) < len(slots_with(strengthener, rarest)):
            rarest = literal
    return rarest
