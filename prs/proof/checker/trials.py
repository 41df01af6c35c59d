"""Trying out assumptions: scopes, reverse unit propagation and solutions.

A constraint follows if its negation propagates to a conflict (Goldberg and Novikov 2003). Closing a scope restores the
trail and every slack, so no trial leaves a trace.
"""

from prs.native import Int32, Span, entry, kernel
from prs.proof.checker.constraints import (
    DELETED,
    NO_REASON,
    OPEN,
    WIDE,
    Constraint,
    Trail,
    assume_all,
    is_satisfied,
    propagate_by_scan,
    shorten_trail,
    slack_of,
)
from prs.proof.checker.database import MISSING, Database, add_unnamed, backtrack, discard, forget_propagation
from prs.proof.checker.watches import attach, propagate

# Among hints, the negation of the constraint to derive.
NEGATION = -2


@entry
def reaches_conflict(database: Database) -> bool:
    """Bring propagation up to date with every addition and deletion."""
    if database.stale:
        forget_propagation(database)
    propagate(database)
    while database.attached < len(database.constraints) and not database.conflict:
        attach(database, database.attached)
        database.attached += 1
        propagate(database)
    return database.conflict


@entry
def open_scope(database: Database) -> None:
    conflict = reaches_conflict(database)
    scope = database.scopes.push_new()
    scope.constraint_count = len(database.constraints)
    scope.trail_size = len(database.trail.literals)
    scope.debt_count = len(database.debts)
    scope.conflict = conflict


@entry
def close_scope(database: Database) -> None:
    """Take back all that was added or assigned since the scope opened."""
    scope = database.scopes.pop()
    backtrack(database, scope.trail_size, scope.debt_count)
    database.conflict = scope.conflict
    for constraint in database.constraints[scope.constraint_count :]:
        discard(database, constraint)


@entry
def assume(database: Database, literals: Span[Int32]) -> None:
    assert len(database.scopes) > 0
    if not assume_all(database.trail, literals):
        database.conflict = True


@entry
def refutes(database: Database, negation: Constraint) -> bool:
    """Whether unit propagation finds a conflict once `negation` is added."""
    open_scope(database)
    if negation.kind != WIDE and slack_of(negation, database.blank.values, OPEN) == 0:
        assume(database, negation.literals)
    else:
        add_unnamed(database, negation)
    conflict = reaches_conflict(database)
    close_scope(database)
    return conflict


@kernel
def pass_over_hints(database: Database, negation: Constraint, hints: Span[Int32]) -> bool:
    for hint in hints:
        if not propagate_by_scan(
            negation if hint == NEGATION else database.constraints[hint], database.blank, NO_REASON
        ):
            return False
    return True


@entry
def hints_refute(database: Database, negation: Constraint, hints: Span[Int32]) -> bool:
    """The same with only that and the constraints at these indexes, starting from the empty assignment."""
    conflict, assigned, is_listed = False, -1, False
    for hint in hints:
        is_listed |= hint == NEGATION
    while not conflict and assigned < len(database.blank.literals):
        assigned = len(database.blank.literals)
        conflict = not is_listed and not propagate_by_scan(negation, database.blank, NO_REASON)
        conflict = conflict or not pass_over_hints(database, negation, hints)
    shorten_trail(database.blank, 0)
    return conflict


@entry
def first_unsatisfied(constraints: Span[Constraint], trail: Trail, last_id: int) -> int:
    """The id, up to `last_id`, of a core constraint whose true literals fall short, or MISSING."""
    for constraint in constraints:
        is_due = constraint.core and constraint.kind != DELETED and constraint.id <= last_id
        if is_due and not is_satisfied(constraint, trail.values):
            return constraint.id
    return MISSING


@entry
def is_contradiction(database: Database, index: int) -> bool:
    constraint = database.constraints[index]
    return constraint.kind != DELETED and slack_of(constraint, database.blank.values, OPEN) < 0


@entry
def has_contradiction(database: Database) -> bool:
    for index in range(len(database.constraints) - 1, -1, -1):
        if is_contradiction(database, index):
            return True
    return False
