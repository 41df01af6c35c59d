"""The root level: what is fixed for good, and adding constraints there."""

from prs.native import Int32, Span, entry, inline, kernel, prefetch
from prs.native.sorting import sorting_work
from prs.problem.inequality import (
    PREMISE,
    Inequality,
    add_term,
    coefficient_sum,
    draft_clause,
    record_addition,
    restart_from,
    weaken,
)
from prs.problem.normal_form import is_sorted, load_row, normalise
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, PackedRows, row_start
from prs.prooflog.log import log_clause, log_derivation, log_propagated
from prs.propagate.engine import NONE, TRUE, UNASSIGNED, Engine
from prs.propagate.fixpoint import attach, propagate
from prs.propagate.store import GIVEN, store_inequality
from prs.propagate.trail import assign, current_level, level_of, position_of, root_size

ROWS_AHEAD = 4
LONG_ROW = 1000


@entry
def log_units(engine: Engine) -> None:
    """Give each root assignment an id of its own, so that its reason can be deleted."""
    if engine.proof.enabled:
        for position in range(len(engine.unit_ids), root_size(engine)):
            engine.unit_ids.push(log_clause(engine.proof, engine.trail[position : position + 1]))


@entry
def refute(engine: Engine) -> None:
    """Note that unit propagation from the root ends in a conflict."""
    if not engine.refuted:
        engine.refuted = True
        log_clause(engine.proof, engine.trail[:0])


@entry
def propagate_root(engine: Engine) -> bool:
    assert current_level(engine) == 0
    if not engine.refuted and not propagate(engine):
        refute(engine)
    return not engine.refuted


@kernel
def remove_fixed(engine: Engine, inequality: Inequality) -> None:
    """Take out the variables that are assigned at the root."""
    if root_size(engine) == 0:
        return
    log_units(engine)
    for term in inequality.terms:
        literal = term.literal
        if engine.values[literal] == UNASSIGNED or level_of(engine, literal) > 0 or term.coefficient == 0:
            continue
        if engine.values[literal] == TRUE:
            weaken(inequality, term, term.coefficient)
            continue
        if inequality.recording:
            record_addition(inequality, PREMISE, engine.unit_ids[position_of(engine, literal)], term.coefficient)
        term.coefficient = 0


@kernel
def simplify(engine: Engine, inequality: Inequality) -> bool:
    """Remove what is fixed and normalise. False if nothing is left to say."""
    remove_fixed(engine, inequality)
    if inequality.degree <= 0:
        return False
    if len(inequality.terms) > LONG_ROW and not is_sorted(inequality):
        engine.work += sorting_work(len(inequality.terms))
    normalise(inequality, engine.ranking)
    return True


@kernel
def add_simplified(engine: Engine, inequality: Inequality, origin: int, glue: int) -> int:
    """Store and attach, and return the reference. With no slack it fixes its literals instead, at the root."""
    proof_id = log_derivation(engine.proof, inequality)
    slack = coefficient_sum(inequality) - inequality.degree
    if slack > 0:
        reference = store_inequality(engine, inequality, origin, glue, proof_id)
        attach(engine, reference)
        return reference
    assert current_level(engine) == 0
    if slack < 0:
        refute(engine)
    else:
        for term in inequality.terms:
            assign(engine, term.literal, NONE, NONE)
    return NONE


@entry
def add_at_root(engine: Engine, inequality: Inequality, origin: int, glue: int) -> int:
    """Add an inequality whose coefficients sum to less than 2^61. Returns its reference, if it is stored."""
    assert current_level(engine) == 0
    if engine.refuted or not simplify(engine, inequality):
        return NONE
    return add_simplified(engine, inequality, origin, glue)


@kernel
def log_short_clause(engine: Engine, first: int, second: int, third: int) -> int:
    """Draft and log a clause that follows by propagation. NONE stands for the literals that it lacks."""
    restart_from(engine.draft, 0, 1)
    for literal in (first, second, third):
        if literal != NONE:
            add_term(engine.draft, 1, literal)
    return log_propagated(engine.proof, engine.draft)


@entry
def add_unit(engine: Engine, literal: int) -> None:
    """With a proof, the literal must follow by propagation."""
    log_short_clause(engine, literal, NONE, NONE)
    add_at_root(engine, engine.draft, GIVEN, 0)


@entry
def add_implied_clause(engine: Engine, literals: Span[Int32], origin: int, glue: int) -> int:
    """Add at the root a clause that follows by propagation. Returns as `add_at_root` does."""
    draft_clause(engine.draft, literals)
    log_propagated(engine.proof, engine.draft)
    return add_at_root(engine, engine.draft, origin, glue)


@inline
def foresee_rows(engine: Engine, packed: PackedRows, index: int) -> None:
    """Loading is all cache misses. So ask early for a later row's lists of watches, and the ends of a nearer one's."""
    if index + 2 * ROWS_AHEAD < len(packed.rows):
        far, near = index + 2 * ROWS_AHEAD, index + ROWS_AHEAD
        for literal in packed.literals[row_start(packed, far) : packed.rows[far].end]:
            prefetch(engine.draft.places, literal >> 1)
        first = row_start(packed, far)
        for literal in packed.literals[first : min(first + 2, packed.rows[far].end)]:
            prefetch(engine.watches, literal)
        first = row_start(packed, near)
        for literal in packed.literals[first : min(first + 2, packed.rows[near].end)]:
            prefetch(engine.watches[literal], len(engine.watches[literal]))


@entry
def add_rows(engine: Engine, packed: PackedRows, first: int, end: int, ids: Span[int], side_count: int) -> int:
    """Add a run of rows, skipping wide ones. Takes how many sides came before them, and returns how many have now."""
    for index in range(first, end):
        foresee_rows(engine, packed, index)
        relation = packed.rows[index].relation
        for sign in (1, -1):
            if relation == EQUAL or relation == (AT_LEAST if sign > 0 else AT_MOST):
                load_row(engine.draft, packed, index, sign, ids[side_count] if len(ids) > 0 else side_count + 1)
                add_at_root(engine, engine.draft, GIVEN, 0)
                side_count += 1
                engine.work += (4 + len(engine.draft.terms)) * (3 + engine.far_work) // 3
    return side_count
