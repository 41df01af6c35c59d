"""Looking ahead: how far propagation gets from more literals."""

from prs.native import Int32, Span, entry, kernel
from prs.propagate.engine import FALSE, UNASSIGNED, Engine
from prs.propagate.fixpoint import propagate
from prs.propagate.trail import backtrack, current_level, decide

FAILS = -1


@kernel
def reach_of(engine: Engine, literal: int) -> int:
    """How many literals it makes true, or FAILS."""
    size = len(engine.trail)
    decide(engine, literal)
    reach = len(engine.trail) - size if propagate(engine) else FAILS
    backtrack(engine, current_level(engine) - 1)
    return reach


@entry
def assume_in_turn(engine: Engine, literals: Span[Int32]) -> bool:
    """Decide and propagate each that is still free. False as soon as one fails."""
    for literal in literals:
        if engine.values[literal] == UNASSIGNED:
            decide(engine, literal)
            if not propagate(engine):
                return False
        elif engine.values[literal] == FALSE:
            return False
    return True
