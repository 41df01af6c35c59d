"""Garbage collection: drop what is discarded or fixed, close the gaps in the arena, and watch the rest anew."""

from prs.native import copy_items, entry, inline, kernel, prefetch
from prs.prooflog.log import log_deletion
from prs.propagate.engine import NONE, UNASSIGNED, Engine
from prs.propagate.fixpoint import attach
from prs.propagate.root import add_at_root, log_units, propagate_root
from prs.propagate.store import CLAUSE, discard, header_of, literals_of, load_constraint, word_count

# Weighted watches come and go in crowds, so a list of them that is this long gives its memory back.
ROOMY_LIST = 64
SMALL_ARENA = 2_000_000
CONSTRAINTS_AHEAD = 8


@kernel
def has_fixed_literal(engine: Engine, reference: int) -> bool:
    for literal in literals_of(engine, reference):
        if engine.values[literal] != UNASSIGNED:
            return True
    return False


@kernel
def rewrite_without_fixed(engine: Engine) -> None:
    """Replace each constraint that has a fixed literal by what remains of it."""
    engine.simplified_units = len(engine.trail)
    for index in range(len(engine.constraints)):
        reference = engine.constraints[index]
        header = header_of(engine, reference)
        if header.garbage or not has_fixed_literal(engine, reference):
            continue
        origin, glue, used = header.origin, header.glue, header.used
        load_constraint(engine, reference, engine.draft)
        discard(engine, reference)
        remainder = add_at_root(engine, engine.draft, origin, glue)
        if remainder != NONE:
            header_of(engine, remainder).used = used
    engine.work += len(engine.arena) >> 2


@kernel
def compact_arena(engine: Engine) -> None:
    end = kept = 0
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.garbage:
            log_deletion(engine.proof, header.proof_id)
            continue
        words = word_count(header.kind, header.size)
        if end < reference:
            copy_items(engine.arena[end:], engine.arena[reference : reference + words])
        engine.constraints[kept] = end
        end, kept = end + words, kept + 1
    engine.arena.truncate(end)
    engine.constraints.truncate(kept)
    engine.garbage_words = 0


@kernel
def clear_watches(engine: Engine) -> None:
    for watches in engine.watches:
        watches.clear()
    for cardinality_watches in engine.cardinality_watches:
        cardinality_watches.clear()
    for weighted_watches in engine.weighted_watches:
        if len(weighted_watches) > ROOMY_LIST:
            weighted_watches.release()
        weighted_watches.clear()
    engine.tallies.clear()


@inline
def foresee_watches(engine: Engine, index: int) -> None:
    """The lists of a later constraint's first two literals, and the ends of those of a nearer one."""
    if index + 2 * CONSTRAINTS_AHEAD < len(engine.constraints):
        for literal in literals_of(engine, engine.constraints[index + 2 * CONSTRAINTS_AHEAD])[:2]:
            prefetch(engine.watches, literal)
        for literal in literals_of(engine, engine.constraints[index + CONSTRAINTS_AHEAD])[:2]:
            prefetch(engine.watches[literal], len(engine.watches[literal]))


@kernel
def attach_all(engine: Engine, binary: bool) -> None:
    for index in range(len(engine.constraints)):
        reference = engine.constraints[index]
        header = header_of(engine, reference)
        if (header.kind == CLAUSE and header.size == 2) == binary:
            if len(engine.arena) > SMALL_ARENA:
                foresee_watches(engine, index)
            attach(engine, reference)


@entry
def collect_garbage(engine: Engine) -> None:
    """Call at the root. Every reference changes."""
    while propagate_root(engine) and engine.simplified_units < len(engine.trail):
        rewrite_without_fixed(engine)
    if engine.refuted or engine.garbage_words == 0:
        return
    log_units(engine)
    for literal in engine.trail:
        engine.assignments[literal >> 1].reason = NONE
    compact_arena(engine)
    clear_watches(engine)
    attach_all(engine, True)  # first in each list, because they are the cheapest to visit
    attach_all(engine, False)
    engine.work += (4 + engine.miss_work) * len(engine.constraints) + len(engine.assignments)


@entry
def collect_if_worthwhile(engine: Engine) -> None:
    """Call at the root. On a large problem, a few discarded constraints or fixed variables can wait."""
    propagate_root(engine)
    fixed_share = (len(engine.trail) - engine.simplified_units) / (1 + len(engine.assignments))
    if len(engine.arena) < SMALL_ARENA or fixed_share + engine.garbage_words / len(engine.arena) > 0.02:
        collect_garbage(engine)
