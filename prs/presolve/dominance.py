"""Dominated literals, which some best solution leaves false. Fixing them loses other solutions.

A literal y that costs nothing or more is dominated if no constraint needs it, or if a literal x that costs no more can
take its place: x alone satisfies each constraint that has y, and what objects to x is an at-most-one over both.
This runs on the input alone, because a proof must show that the exchange keeps every constraint derived so far.
"""

from collections.abc import Sequence

from prs.native import Int32, Span, entry, int64s, kernel
from prs.problem.inequality import draft_clause
from prs.problem.rows import Term
from prs.problem.terms import PackedTerms, coefficients_in, literals_in
from prs.prooflog.log import log_redundant
from prs.propagate.census import count_given_literals
from prs.propagate.engine import NONE, UNASSIGNED, Engine
from prs.propagate.root import add_at_root, propagate_root
from prs.propagate.store import GIVEN, WEIGHTED, degree_of, header_of, literals_of
from prs.strengthen.occurrences import list_occurrences, slots_with
from prs.strengthen.probing import excess_of
from prs.strengthen.state import Strengthener, begin_round, may_go_on, note_success

# This comes before any search. Where listing the occurrences takes more, the budget would reach few literals anyway.
MOST_LISTING_WORK = 8_000_000


@kernel
def is_needed(strengthener: Strengthener, literal: int) -> bool:
    for slot in slots_with(strengthener, literal):
        strengthener.engine.work += strengthener.engine.miss_work
        if excess_of(strengthener.engine, strengthener.slots[slot].reference) < 0:
            return True
    return False


@kernel
def lies_within(engine: Engine, inner: Span[Int32], outer: Span[Int32]) -> bool:
    """For ascending slots."""
    low = 0
    for slot in inner:
        high = len(outer)
        while low < high:
            middle = (low + high) >> 1
            low, high = (middle + 1, high) if outer[middle] < slot else (low, middle)
        engine.work += 1
        if low == len(outer) or outer[low] != slot:
            return False
    return True


@kernel
def can_stand_in(strengthener: Strengthener, rival: int, literal: int) -> bool:
    engine = strengthener.engine
    engine.work += 2 + 2 * engine.miss_work
    if not lies_within(engine, slots_with(strengthener, literal), slots_with(strengthener, rival)):
        return False
    if not lies_within(engine, slots_with(strengthener, rival ^ 1), slots_with(strengthener, literal ^ 1)):
        return False
    for slot in slots_with(strengthener, rival ^ 1):
        reference = strengthener.slots[slot].reference
        header = header_of(engine, reference)
        if header.kind == WEIGHTED or header.size != degree_of(engine, reference) + 1:
            return False
    return True


@kernel
def find_stand_in(strengthener: Strengthener, literal: int) -> int:
    engine, costs, shortest = strengthener.engine, strengthener.costs[:], NONE
    for slot in slots_with(strengthener, literal):
        reference = strengthener.slots[slot].reference
        engine.work += 1 + engine.miss_work
        if degree_of(engine, reference) != 1:
            return NONE
        if shortest == NONE or header_of(engine, reference).size < header_of(engine, shortest).size:
            shortest = reference
    engine.work += header_of(engine, shortest).size >> 1
    for rival in literals_of(engine, shortest):
        is_open = rival != literal and engine.values[rival] == UNASSIGNED
        if is_open and costs[rival] <= costs[literal] and can_stand_in(strengthener, rival, literal):
            return rival
    return NONE


@kernel
def fix_dominated(strengthener: Strengthener, literal: int, stand_in: int) -> None:
    engine, witness = strengthener.engine, strengthener.assumed
    witness.clear()
    witness.push(literal ^ 1)
    if stand_in != NONE:
        witness.push(stand_in)
    draft_clause(engine.draft, witness[:1])
    log_redundant(engine.proof, engine.draft, witness)
    add_at_root(engine, engine.draft, GIVEN, 0)
    propagate_root(engine)
    engine.statistics.dominated += 1
    note_success(strengthener)


@entry
def fix_dominated_literals(strengthener: Strengthener, budget: int) -> None:
    """Needs the costs, and fresh occurrences."""
    engine, costs = strengthener.engine, strengthener.costs[:]
    begin_round(strengthener, budget)
    for literal in range(len(engine.values)):
        if not may_go_on(strengthener):
            return
        if engine.values[literal] != UNASSIGNED or costs[literal] < 0:
            continue
        if not is_needed(strengthener, literal):
            fix_dominated(strengthener, literal, NONE)
            continue
        stand_in = find_stand_in(strengthener, literal)
        if stand_in != NONE:
            fix_dominated(strengthener, literal, stand_in)


@entry
def list_costs(strengthener: Strengthener, weights: Span[int], literals: Span[Int32]) -> None:
    strengthener.costs.resize(len(strengthener.engine.values))
    for index in range(len(literals)):
        strengthener.costs[literals[index]], strengthener.costs[literals[index] ^ 1] = weights[index], -weights[index]


def fix_by_dominance(engine: Engine, objective: Sequence[Term], budget: int) -> None:
    """For an objective in normal form. Costs are only compared, so their ranks serve, whatever their size."""
    if count_given_literals(engine, True) * (12 + engine.miss_work) // 12 > MOST_LISTING_WORK:
        return
    strengthener, weights = Strengthener(engine=engine), coefficients_in(objective)
    if not isinstance(objective, PackedTerms):
        ranks = {weight: rank for rank, weight in enumerate(sorted(set(weights)), 1)}
        weights = [ranks[weight] for weight in weights]
    list_costs(strengthener, int64s(weights), literals_in(objective))
    list_occurrences(strengthener)
    fix_dominated_literals(strengthener, budget)
