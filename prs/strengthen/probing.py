"""Strengthening by probing: Dixon and Ginsberg's rules 5 and 6.

If assuming the literals A and propagating satisfies `sum >= r` with s to spare, then `s * sum(~A) + sum >= r + s`.
For a single assumption this implies the old constraint, and so replaces it.
"""

from prs.native import entry, kernel
from prs.problem.inequality import PREMISE, add_term, coefficient_sum, record_addition, restart_from
from prs.problem.rows import PACKED_LIMIT
from prs.prooflog.log import close_contradiction, log_deletion, open_contradiction
from prs.propagate.engine import NONE, TRUE, UNASSIGNED, Engine
from prs.propagate.fixpoint import propagate
from prs.propagate.root import add_at_root, propagate_root, simplify
from prs.propagate.store import (
    CLAUSE,
    GIVEN,
    WEIGHTED,
    coefficient_at,
    degree_of,
    discard,
    header_of,
    literals_of,
    load_constraint,
)
from prs.propagate.trail import backtrack, decide
from prs.strengthen.failed import survives_probe
from prs.strengthen.occurrences import add_slot, fill_slot, is_live, note_occurrence, slots_with
from prs.strengthen.state import Strengthener, begin_round, may_go_on, note_success
from prs.strengthen.subsumption import discard_subsumed, find_subsumed


@kernel
def excess_of(engine: Engine, reference: int) -> int:
    literals, excess = literals_of(engine, reference), -degree_of(engine, reference)
    for index in range(len(literals)):
        if engine.values[literals[index]] == TRUE:
            excess += coefficient_at(engine, reference, index)
    engine.work += 2 + engine.miss_work + (len(literals) >> 2)
    return excess


@kernel
def find_oversatisfied(strengthener: Strengthener) -> None:
    """Leave in `touched` the slots that the probe satisfies with something to spare."""
    engine, slots, touched = strengthener.engine, strengthener.slots[:], strengthener.touched
    touched.clear()
    strengthener.excesses.clear()
    for literal in engine.trail[engine.level_starts[0] :]:
        engine.work += 1 + 2 * engine.miss_work + len(slots_with(strengthener, literal))
        for slot in slots_with(strengthener, literal):
            slots[slot].hits += 1
            if slots[slot].hits == 1:
                touched.push(slot)
    kept = 0
    for slot in touched:
        if slots[slot].hits >= slots[slot].least_hits and is_live(strengthener, slot):
            excess = excess_of(engine, slots[slot].reference)
            if excess > 0:
                strengthener.excesses.push(excess)
                touched[kept], kept = slot, kept + 1
        slots[slot].hits = 0
    touched.truncate(kept)


@kernel
def draft_stronger(strengthener: Strengthener, slot: int) -> None:
    stronger, excess = strengthener.stronger, strengthener.excess
    load_constraint(strengthener.engine, strengthener.slots[slot].reference, stronger)
    stronger.degree += excess
    for literal in strengthener.assumed:
        add_term(stronger, excess, literal ^ 1)


@kernel
def is_worth_keeping(strengthener: Strengthener, slot: int) -> bool:
    """By default the problem must not grow, nor get constraints of a slower kind."""
    engine, stronger = strengthener.engine, strengthener.stronger
    old = header_of(engine, strengthener.slots[slot].reference)
    old_size, old_kind, replaces = old.size, old.kind, len(strengthener.assumed) == 1
    if not simplify(engine, stronger) or coefficient_sum(stronger) >= PACKED_LIMIT // 2:
        return False
    is_slower = len(stronger.terms) > 0 and stronger.terms[0].coefficient > 1 and old_kind != WEIGHTED
    if is_slower and not engine.options.keep_probed:
        return False
    find_subsumed(strengthener, strengthener.assumed[0] ^ 1, slot)
    if engine.options.keep_probed:
        return replaces or len(strengthener.subsumed) > 0
    return len(strengthener.subsumed) + replaces >= 2 or (replaces and len(stronger.terms) <= old_size)


@kernel
def add_stronger(strengthener: Strengthener, slot: int) -> int:
    engine = strengthener.engine
    draft_stronger(strengthener, slot)
    premise = header_of(engine, strengthener.slots[slot].reference).proof_id
    # The negation plus the old constraint says that every assumption holds, and propagation does the rest.
    restart_from(engine.draft, open_contradiction(engine.proof, strengthener.stronger), 0)
    record_addition(engine.draft, PREMISE, premise, 1)
    proof_id = close_contradiction(engine.proof, strengthener.stronger, engine.draft)
    reference = add_at_root(engine, strengthener.stronger, GIVEN, 0)
    log_deletion(engine.proof, proof_id)
    engine.statistics.strengthened += 1
    note_success(strengthener)
    return reference


@kernel
def strengthen_oversatisfied(strengthener: Strengthener) -> None:
    engine = strengthener.engine
    find_oversatisfied(strengthener)
    backtrack(engine, 0)
    for place in range(len(strengthener.touched)):
        slot, strengthener.excess = strengthener.touched[place], strengthener.excesses[place]
        if not is_live(strengthener, slot) or not may_go_on(strengthener):
            continue
        draft_stronger(strengthener, slot)
        is_new_literal = len(strengthener.stronger.terms) > header_of(engine, strengthener.slots[slot].reference).size
        if not is_worth_keeping(strengthener, slot):
            continue
        reference = add_stronger(strengthener, slot)
        discard_subsumed(strengthener)
        if len(strengthener.assumed) == 1:
            discard(engine, strengthener.slots[slot].reference)
        if reference != NONE and len(strengthener.assumed) > 1:
            add_slot(strengthener, reference)
        elif reference != NONE:
            fill_slot(engine, strengthener.slots[slot], reference)
            if is_new_literal:
                note_occurrence(strengthener, strengthener.assumed[0] ^ 1, slot)
    propagate_root(engine)


@entry
def probe_literals(strengthener: Strengthener, budget: int) -> None:
    """Rule 5, on each literal at most once, going on from where the last round stopped. Needs the occurrences."""
    engine = strengthener.engine
    begin_round(strengthener, budget)
    propagate_root(engine)
    for _ in range(len(engine.values)):
        if not may_go_on(strengthener):
            return
        literal = strengthener.probes % len(engine.values)
        strengthener.probes += 1
        strengthener.assumed.resize(1)
        strengthener.assumed[0] = literal
        if engine.values[literal] == UNASSIGNED and survives_probe(engine, literal):
            strengthen_oversatisfied(strengthener)


@kernel
def probe_pair(strengthener: Strengthener, first: int, second: int) -> None:
    engine = strengthener.engine
    if engine.values[first] != UNASSIGNED or not survives_probe(engine, first):
        return
    if engine.values[second] == UNASSIGNED:
        decide(engine, second)
        if propagate(engine):
            strengthener.assumed.resize(2)
            strengthener.assumed[0], strengthener.assumed[1] = first, second
            strengthen_oversatisfied(strengthener)
    backtrack(engine, 0)


@entry
def probe_pairs(strengthener: Strengthener, budget: int) -> None:
    """Rule 6, on pairs that are sure to propagate: those that leave one literal of a ternary clause."""
    engine = strengthener.engine
    begin_round(strengthener, budget)
    propagate_root(engine)
    for _ in range(3 * len(strengthener.slots)):
        if not may_go_on(strengthener):
            return
        slot, spared = strengthener.pair_probes // 3 % len(strengthener.slots), strengthener.pair_probes % 3
        strengthener.pair_probes += 1
        reference = strengthener.slots[slot].reference
        header, literals = header_of(engine, reference), literals_of(engine, reference)
        if header.kind == CLAUSE and header.size == 3 and not header.garbage:
            probe_pair(strengthener, literals[(spared + 1) % 3] ^ 1, literals[(spared + 2) % 3] ^ 1)
