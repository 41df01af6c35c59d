"""Probing one literal, which fails if propagation from it ends in a conflict."""

from prs.native import kernel
from prs.problem.inequality import add_term, restart_from
from prs.proof.log import log_propagated
from prs.propagate.engine import Engine
from prs.propagate.fixpoint import propagate
from prs.propagate.root import add_at_root, propagate_root
from prs.propagate.store import GIVEN
from prs.propagate.trail import backtrack, decide


@kernel
def survives_probe(engine: Engine, literal: int) -> bool:
    """Leave the literal and its consequences on level 1, or else fix its negation."""
    decide(engine, literal)
    if propagate(engine):
        return True
    backtrack(engine, 0)
    restart_from(engine.draft, 0, 1)
    add_term(engine.draft, 1, literal ^ 1)
    log_propagated(engine.proof, engine.draft)
    add_at_root(engine, engine.draft, GIVEN, 0)
    propagate_root(engine)
    return False
