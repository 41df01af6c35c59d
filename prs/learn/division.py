"""Dividing an inequality without losing what it says under the trail (Elffers and Nordström 2018).

A reason with slack can cancel the conflict that it is added to. Divided by its pivot's coefficient it has none. Open
literals are first weakened to multiples of the divisor, so that rounding up gives them nothing.
"""

from prs.native import kernel
from prs.problem.inequality import Inequality, divide, weaken
from prs.propagate.engine import Engine
from prs.propagate.trail import is_false_before


@kernel
def weaken_and_divide(engine: Engine, inequality: Inequality, divisor: int, forced: int, position: int) -> None:
    """Round the open literals down and the false ones up, so that a violated inequality stays violated.

    If it forced a literal instead, with a coefficient of at most the divisor, it now does so with no slack.
    """
    if divisor > 1:
        for term in inequality.terms:
            if term.literal != forced and not is_false_before(engine, term.literal, position):
                weaken(inequality, term, term.coefficient % divisor)
        divide(inequality, divisor)
        engine.work += len(inequality.terms)


@kernel
def slack_before(engine: Engine, inequality: Inequality, position: int) -> int:
    slack = -inequality.degree
    for term in inequality.terms:
        if not is_false_before(engine, term.literal, position):
            slack += term.coefficient
    return slack
