"""The constraints that a proof has at hand: adding, finding and deleting them.

An id is the proof's name for a constraint. An index is its place in `constraints`, good until the next sweep.
"""

from prs.native import Int32, Span, Struct, Vector, copy_items, entry, kernel
from prs.native.sorting import Ranked
from prs.proof.checker.constraints import (
    CLAUSE,
    COUNTING,
    DELETED,
    TRUE,
    Constraint,
    Trail,
    fill_constraint,
    shorten_trail,
)

MISSING = -1


class Watch(Struct):
    index: Int32
    detail: Int32  # for a clause, a literal that satisfies it; else the place of the watched term


class Debt(Struct):
    """Slack that a constraint gets back when the trail is shortened."""

    index: int
    amount: int


class Scope(Struct):
    """What to return to after a subproof or a trial."""

    constraint_count: int
    trail_size: int
    debt_count: int
    conflict: bool


class Database(Struct):
    constraints: Vector[Constraint]  # by rising id
    input_count: int
    retired: Vector[Constraint]  # the deleted input rows, which a solution of the problem must still satisfy
    has_order: bool
    core_has_shrunk: bool
    last_id: int
    weight: int  # terms and constraints in use
    garbage: int  # terms and constraints deleted since the last sweep
    scopes: Vector[Scope]

    # Propagation catches up only when a rule needs it, so a constraint that dies before then costs nothing.
    trail: Trail
    attached: int  # the constraints before this index have watches
    stale: bool  # the trail rests on a deleted constraint
    conflict: bool
    culprit: int
    clause_watches: Vector[Vector[Watch]]  # by the literal that turns false
    term_watches: Vector[Vector[Watch]]
    clause_head: int
    term_head: int
    wide_queue: Vector[Int32]
    debts: Vector[Debt]
    epoch: int  # changes whenever the trail is shortened
    ranking: Vector[Ranked]

    # The same goes for occurrence lists.
    occurrences: Vector[Vector[Int32]]  # by literal
    listed: int
    stamp: int

    blank: Trail  # empty between rules
    wanted: Vector[int]  # by literal; zero between rules
    images: Vector[Int32]  # by literal; each is its own between rules
    selection: Vector[Int32]  # indexes that a rule works on


@entry
def make_room(database: Database, variable_count: int) -> None:
    if variable_count > len(database.trail.reasons):
        database.trail.reasons.resize(variable_count)
        database.blank.reasons.resize(variable_count)
        database.trail.values.resize(2 * variable_count)
        database.blank.values.resize(2 * variable_count)
        database.clause_watches.resize(2 * variable_count)
        database.term_watches.resize(2 * variable_count)
        database.wanted.resize(2 * variable_count)


@kernel
def is_plain_clause(draft: Constraint) -> bool:
    if draft.kind != COUNTING or draft.degree != 1:
        return False
    for coefficient in draft.coefficients:
        if coefficient != 1:
            return False
    return True


@kernel
def prefer_as_reason(database: Database, index: int) -> None:
    """Let a unit explain its literal, so that deleting the longer reason leaves the trail standing."""
    constraint = database.constraints[index]
    if len(constraint.literals) == 1 and constraint.degree > 0 and len(database.scopes) == 0:
        literal = constraint.literals[0]
        if database.trail.values[literal] == TRUE:
            database.trail.reasons[literal >> 1] = index


@entry
def add_unnamed(database: Database, draft: Constraint) -> None:
    """Add a copy that no id refers to. It must be deleted before the next id is given out."""
    index = len(database.constraints)
    database.constraints.resize(index + 1)
    constraint = database.constraints[index]
    constraint.id = database.last_id + 1
    if is_plain_clause(draft):
        fill_constraint(constraint, draft.literals, draft.coefficients[:0], 1, 0)
        constraint.kind = CLAUSE
    else:
        fill_constraint(constraint, draft.literals, draft.coefficients, draft.degree, draft.width)
    database.weight += len(draft.literals) + 1
    prefer_as_reason(database, index)


@entry
def add_constraint(database: Database, draft: Constraint, core: bool) -> None:
    add_unnamed(database, draft)
    database.constraints.last().core = core
    database.last_id += 1


@entry
def first_index_from(database: Database, id: int) -> int:
    """The first index whose id is at least `id`."""
    low, high = 0, len(database.constraints)
    while low < high:
        middle = (low + high) >> 1
        if database.constraints[middle].id < id:
            low = middle + 1
        else:
            high = middle
    return low


@entry
def find_constraint(database: Database, id: int) -> int:
    """The index for an id, or MISSING. Negative ids count back from the next one."""
    if id < 0:
        id += database.last_id + 1
    if id < 1 or id > database.last_id:
        return MISSING
    is_unmoved = id <= min(database.input_count, len(database.constraints)) and database.constraints[id - 1].id == id
    index = id - 1 if is_unmoved else first_index_from(database, id + 1) - 1
    if index < 0 or database.constraints[index].id != id or database.constraints[index].kind == DELETED:
        return MISSING
    return index


@kernel
def discard(database: Database, constraint: Constraint) -> None:
    """Its watches and occurrences stay behind until they are met or swept."""
    if constraint.kind != DELETED:
        database.weight -= len(constraint.literals) + 1
        database.garbage += len(constraint.literals) + 1
        constraint.kind = DELETED
        constraint.literals.release()
        constraint.coefficients.release()
        constraint.watched.release()


@kernel
def retire(database: Database, row: Constraint) -> None:
    database.retired.resize(len(database.retired) + 1)
    copy = database.retired.last()
    fill_constraint(copy, row.literals, row.coefficients, row.degree, row.width)
    copy.kind, copy.id, copy.core = row.kind, row.id, True


@entry
def delete_constraint(database: Database, index: int) -> None:
    assert len(database.scopes) == 0
    constraint, trail = database.constraints[index], database.trail
    if constraint.id <= database.input_count:
        retire(database, constraint)
    database.core_has_shrunk |= constraint.core
    if database.conflict and database.culprit == index:
        database.stale = True
    for literal in constraint.literals:
        if trail.values[literal] == TRUE and trail.reasons[literal >> 1] == index:
            database.stale = True
    discard(database, constraint)


@kernel
def backtrack(database: Database, trail_size: int, debt_count: int) -> None:
    shorten_trail(database.trail, trail_size)
    database.clause_head = database.term_head = trail_size
    for debt in database.debts[debt_count:]:
        database.constraints[debt.index].slack += debt.amount
    database.debts.truncate(debt_count)
    for index in database.wide_queue:
        database.constraints[index].queued = False
    database.wide_queue.clear()
    database.epoch += 1


@kernel
def forget_propagation(database: Database) -> None:
    backtrack(database, 0, 0)
    for literal in range(len(database.clause_watches)):
        database.clause_watches[literal].clear()
        database.term_watches[literal].clear()
    database.attached = 0
    database.conflict = database.stale = False


@entry
def sweep_if_due(database: Database) -> None:
    """Close the gaps that deletion left, once that costs no more than the deleted constraints did."""
    if len(database.scopes) > 0 or database.garbage <= database.weight + len(database.wanted):
        return
    forget_propagation(database)
    for occurrences in database.occurrences:
        occurrences.clear()
    kept = 0
    for index in range(len(database.constraints)):
        if database.constraints[index].kind != DELETED:
            copy_items(database.constraints[kept:], database.constraints[index : index + 1])  # its vectors move along
            kept += 1
    database.constraints.truncate(kept)
    database.garbage = database.listed = 0


@entry
def select_range(database: Database, start: int, end: int) -> None:
    """Select the constraints in use from index `start` to before `end`."""
    database.selection.clear()
    for index in range(start, end):
        if database.constraints[index].kind != DELETED:
            database.selection.push(index)


@entry
def move_to_core(database: Database, indexes: Span[Int32]) -> None:
    for index in indexes:
        database.constraints[index].core = True


@kernel
def list_occurrences(database: Database) -> None:
    database.occurrences.resize(len(database.wanted))
    for index in range(database.listed, len(database.constraints)):
        for literal in database.constraints[index].literals:
            database.occurrences[literal].push(index)
    database.listed = len(database.constraints)


@entry
def select_containing(database: Database, literals: Span[Int32], only_core: bool) -> None:
    """Select the constraints that have one of the literals."""
    list_occurrences(database)
    database.selection.clear()
    database.stamp += 1
    for literal in literals:
        for index in database.occurrences[literal]:
            constraint = database.constraints[index]
            if constraint.kind != DELETED and constraint.stamp != database.stamp and (constraint.core or not only_core):
                constraint.stamp = database.stamp
                database.selection.push(index)
