"""Probing one literal, which fails if propagation from it ends in a conflict (Freeman 1995).

Its negation then holds in every solution, and follows by unit propagation.
"""

from prs.native import kernel
from prs.propagate.engine import Engine
from prs.propagate.fixpoint import propagate
from prs.propagate.root import add_unit, propagate_root
from prs.propagate.trail import backtrack, decide


@kernel
def survives_probe(engine: Engine, literal: int) -> bool:
    """Leave the literal and its consequences on level 1, or else fix its negation."""
    decide(engine, literal)
    if propagate(engine):
        return True
    backtrack(engine, 0)
    add_unit(engine, literal ^ 1)
    propagate_root(engine)
    return False
