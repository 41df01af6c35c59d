"""Listing and counting the solutions of a session's rows. No clause blocks a solution, so nothing needs undoing."""

from collections.abc import Iterator, Sequence

from prs.search.questions import Enumeration, enumerate_solutions
from prs.search.state import PAUSED, REFUTED
from prs.solve.deciding import decided
from prs.solve.limits import Limits, StoppedError
from prs.solve.session import Session
from prs.strategies.shares import SLICE


def list_models(
    session: Session, projected: Sequence[int], assumptions: Sequence[int], limits: Limits
) -> Iterator[bytes]:
    """One model for each assignment of those variables that has any. Raises StoppedError.

    Other questions may come in between. Rows that are added meanwhile hold for the solutions still to come.
    """
    enumeration = begin(session, projected, assumptions, limits)
    while advance(session, enumeration, limits, only_counts=False):
        yield bytes(session.search.phases.solution[: session.loaded[0]])


def count_models(session: Session, projected: Sequence[int], assumptions: Sequence[int], limits: Limits) -> int:
    """How many `list_models` would give. Variables in no row are not enumerated. Raises StoppedError."""
    rows = session.problem.rows
    wide_literals = [literal for row in rows.wide.values() for _, literal in row.terms]
    used = {literal >> 1 for literal in {*rows.packed.literals, *wide_literals, *assumptions}}
    enumeration = begin(session, sorted(used.intersection(projected)), assumptions, limits)
    advance(session, enumeration, limits, only_counts=True)
    return enumeration.count << len(set(projected) - used)


def begin(session: Session, projected: Sequence[int], assumptions: Sequence[int], limits: Limits) -> Enumeration:
    enumeration = Enumeration(is_exhausted=decided(session, assumptions, limits).model is None)
    enumeration.projected.extend(projected)
    enumeration.path.extend(assumptions)
    for _ in assumptions:
        enumeration.is_last_try.push(True)
    return enumeration


def advance(session: Session, enumeration: Enumeration, limits: Limits, only_counts: bool) -> bool:
    """False when there is no further solution."""
    outcome = PAUSED
    while outcome == PAUSED and not enumeration.is_exhausted:
        if limits.are_reached() or not session.catch_up(limits):
            raise StoppedError
        enumeration.search, charge = session.search, limits.watch(session.search)
        outcome = enumerate_solutions(enumeration, SLICE, only_counts)
        charge()
    return outcome not in (PAUSED, REFUTED)
