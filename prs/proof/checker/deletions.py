"""Deleting constraints, and moving them to the core.

Deletion loses no solution, so lower bounds and refutations stand whatever goes. Two things can suffer when the core
shrinks (Bogaerts and others 2023). It may gain solutions that the problem lacks, so those that a conclusion rests on
are held against the deleted input rows too. And the derived constraints may cut those new solutions off, which `dom`
assumes they do not; so under an order, a core constraint may go only if that cannot happen.
"""

from prs.native import int32s
from prs.proof.checker.constraints import LIMIT
from prs.proof.checker.database import MISSING, delete_constraint, find_constraint, move_to_core
from prs.proof.checker.state import State
from prs.proof.checker.statements import Statement
from prs.proof.checker.subproofs import read_witness
from prs.proof.checker.verdict import Rejection


def is_harmless_under_order(state: State, index: int) -> bool:
    """Whether the rest of the core implies the constraint, or there are no derived constraints."""
    store, doomed = state.store, state.store.at(index)
    bound = find_constraint(state.database, state.latest_bound)
    if bound not in (MISSING, index) and store.any_implies([bound], doomed):  # the usual case, and a quick one
        return True
    others = [other for other in store.between(1, LIMIT) if other != index]
    core = [other for other in others if store.constraints[other].core]
    return len(core) == len(others) or store.any_implies(core, doomed) or store.is_rup(doomed, core)


def check_deletion(rule: str, state: State, statement: Statement) -> None:
    """`del`, `delc` or `deld`. A witness is not needed, since no conclusion rests on a deletion being reversible."""
    state.require_top_level(rule)
    indexes = state.read_selection(statement) if rule == "del" else state.read_indexes(statement)
    if statement.take(":"):
        read_witness(statement)
    if statement.take(":"):
        raise Rejection("a deletion with a subproof is not supported")
    statement.expect(";")
    constraints = state.store.constraints
    for index in sorted(set(indexes), key=lambda index: (constraints[index].core, index)):
        id, is_core = constraints[index].id, constraints[index].core
        if rule == ("deld" if is_core else "delc"):
            raise Rejection(f"constraint {id} is not a {'derived' if is_core else 'core'} one")
        if is_core and state.order is not None and not is_harmless_under_order(state, index):
            raise Rejection(f"an order is loaded, and constraint {id} does not follow from the rest of the core")
        delete_constraint(state.database, index)


def check_core(state: State, statement: Statement) -> None:
    state.require_top_level("core")
    move_to_core(state.database, int32s(state.read_selection(statement)))
    statement.expect(";")
