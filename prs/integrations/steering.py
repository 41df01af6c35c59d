"""Two things that other libraries ask of a session between its searches: preferred phases, and propagation alone."""

from collections.abc import Sequence

from prs.incremental import Session
from prs.limits import Limits
from prs.propagate.engine import FALSE, UNASSIGNED
from prs.propagate.fixpoint import propagate
from prs.propagate.root import propagate_root
from prs.propagate.trail import backtrack, decide
from prs.search.state import retreat


def prefer_literals(session: Session, literals: Sequence[int], limits: Limits) -> None:
    """The next search tries these values first. Unlike a hint, they need not hold together."""
    if not literals or not session.catch_up(limits):
        return
    retreat(session.search, 0)
    phases = session.search.phases
    for vector in (phases.first, phases.saved, phases.target, phases.solution):
        values = vector.view()
        for literal in literals:
            if literal >> 1 < len(values):
                values[literal >> 1] = 1 - (literal & 1)


def propagate_literals(session: Session, literals: Sequence[int], saves_phases: bool) -> tuple[bool, list[int]]:
    """Whether the literals propagate without conflict, and what they assign that was not fixed already."""
    session.catch_up(Limits())
    engine = session.engine
    retreat(session.search, 0)
    if not propagate_root(engine):
        return False, []
    fixed_count, is_consistent = len(engine.trail), True
    session.is_sound = False
    for literal in literals:
        if engine.values[literal] == UNASSIGNED:
            decide(engine, literal)
            is_consistent = propagate(engine)
        elif engine.values[literal] == FALSE:
            is_consistent = False
        if not is_consistent:
            break
    assigned = [literal for literal in engine.trail[fixed_count:] if literal >> 1 < session.problem.variable_count]
    if saves_phases:
        retreat(session.search, 0)
    else:
        backtrack(engine, 0)
    session.is_sound = True
    return is_consistent, assigned
