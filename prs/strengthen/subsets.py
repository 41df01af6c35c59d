"""At-most-k constraints, from sets of literals whose every subset of one size is a clause.

A clause grows by each literal that makes a clause with every subset of the members (Biere and others 2014). The
cardinality has the solutions of those clauses, and replaces them.
"""

from prs.native import entry, inline, kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.propagate.engine import NONE
from prs.propagate.store import CLAUSE, GIVEN, discard, header_of, literals_of
from prs.strengthen.cardinality import add_cardinality
from prs.strengthen.occurrences import rarest_literal, slots_with
from prs.strengthen.state import Strengthener, begin_round, may_go_on

MOST_MEMBERS = 60  # a subset is a mask of 64 bits
LONGEST_CLAUSE = 12
LARGE_PRIME = (1 << 31) - 1


@inline
def place_of(strengthener: Strengthener, literal: int) -> int:
    """A member's stamp is `stamp` less its place. Any other literal gets a place past the last."""
    return strengthener.stamp - strengthener.stamps[literal]


@inline
def join(strengthener: Strengthener, literal: int) -> None:
    strengthener.stamps[literal] = strengthener.stamp - len(strengthener.members)
    strengthener.members.push(literal)


@kernel
def only_outsider(strengthener: Strengthener, reference: int, size: int) -> int:
    """If this is a clause of that size with all but one literal among the members: that literal."""
    engine = strengthener.engine
    engine.work += 2 + engine.miss_work
    if header_of(engine, reference).kind != CLAUSE or header_of(engine, reference).size != size:
        return NONE
    outsider = NONE
    for literal in literals_of(engine, reference):
        if place_of(strengthener, literal) >= MOST_MEMBERS:
            if outsider != NONE:
                return NONE
            outsider = literal
    return outsider


@kernel
def binomial(count: int, chosen: int) -> int:
    result = 1
    for index in range(chosen):
        result = result * (count - index) // (index + 1)
    return result


@kernel
def completes_subsets(strengthener: Strengthener, candidate: int, size: int) -> bool:
    """Whether the candidate makes a clause with every `size` - 1 members. Those clauses are left in `ranking`."""
    engine, subsets = strengthener.engine, strengthener.engine.ranking
    subsets.clear()
    for slot in slots_with(strengthener, candidate):
        reference = strengthener.slots[slot].reference
        if only_outsider(strengthener, reference, size) == candidate:
            mask = 0
            for literal in literals_of(engine, reference):
                if literal != candidate:
                    mask |= 1 << place_of(strengthener, literal)
            push_ranked(subsets, mask, reference)
    sort_ranking(subsets)
    distinct = 0
    for index in range(len(subsets)):
        distinct += index == 0 or subsets[index].key != subsets[index - 1].key
    return distinct == binomial(len(strengthener.members), size - 1)


@kernel
def grow_from_clause(strengthener: Strengthener, reference: int) -> None:
    engine, size = strengthener.engine, header_of(strengthener.engine, reference).size
    strengthener.stamp += 2 * MOST_MEMBERS
    strengthener.members.clear()
    for literal in literals_of(engine, reference):
        join(strengthener, literal)
    strengthener.candidates.clear()
    for slot in slots_with(strengthener, rarest_literal(strengthener, reference)):
        outsider = only_outsider(strengthener, strengthener.slots[slot].reference, size)
        if outsider != NONE:
            strengthener.candidates.push(outsider)
    for candidate in strengthener.candidates:
        is_new = min(place_of(strengthener, candidate), place_of(strengthener, candidate ^ 1)) >= MOST_MEMBERS
        has_room = len(strengthener.members) < MOST_MEMBERS
        if is_new and has_room and completes_subsets(strengthener, candidate, size):
            join(strengthener, candidate)
            for subset in engine.ranking:
                discard(engine, subset.item)
    if len(strengthener.members) > size:
        discard(engine, reference)
        add_cardinality(strengthener, size, GIVEN)


@entry
def recover_at_most_k(strengthener: Strengthener, budget: int) -> None:
    """Needs the occurrences."""
    begin_round(strengthener, budget)
    for turn in range(len(strengthener.slots)):
        # Scattered, so that a round that gives up early has seen all parts of the file.
        slot = strengthener.slots[turn * LARGE_PRIME % len(strengthener.slots)]
        if not may_go_on(strengthener):
            return
        strengthener.engine.work += 2 + 5 * strengthener.engine.far_work
        header = header_of(strengthener.engine, slot.reference)
        if header.kind == CLAUSE and 3 <= header.size <= LONGEST_CLAUSE and not header.garbage:
            grow_from_clause(strengthener, slot.reference)
