"""Inequalities too large for 64 bits, split into digits that are joined by carry variables.

With base B, write the left side as B * high + low and the degree as B * D - offset. The inequality then says
high + carry >= D, where carry = (low + offset) // B. The bits of the carry are functions of the other variables, so
every solution extends in exactly one way.
"""

from prs.problem.exact import Exact, at_least, at_most
from prs.problem.inequality import push_term, restart_from
from prs.prooflog.log import log_deletions
from prs.prooflog.rules import log_definition, log_rule
from prs.propagate.engine import Engine, grow_engine
from prs.propagate.root import add_at_root
from prs.propagate.store import GIVEN

BASE = 1 << 30


def add_exact(engine: Engine, inequality: Exact, proof_id: int) -> None:
    """Add at the root, as given."""
    while inequality.is_wide and inequality.degree > 0:
        inequality, proof_id = reduced(engine, inequality, proof_id)
        if inequality.is_wide:
            inequality, proof_id = split_last_digit(engine, inequality, proof_id)
    if inequality.degree <= 0:
        return
    restart_from(engine.draft, proof_id, inequality.degree)
    for coefficient, literal in inequality.terms:
        push_term(engine.draft, coefficient, literal)
    add_at_root(engine, engine.draft, GIVEN, 0)


def reduced(engine: Engine, inequality: Exact, proof_id: int) -> tuple[Exact, int]:
    """Smaller numbers with the same solutions, where that needs no new variable."""
    if inequality.total < inequality.degree:
        return Exact([], 1), log_rule(engine.proof, "rup >= 1")
    inequality = inequality.saturated()
    divisor = inequality.common_divisor()
    return inequality.divided(divisor), log_rule(engine.proof, "pol", proof_id, "s", divisor, "d")


def split_last_digit(engine: Engine, inequality: Exact, proof_id: int) -> tuple[Exact, int]:
    offset = -inequality.degree % BASE
    remainder = [(coefficient % BASE, literal) for coefficient, literal in inequality.terms]
    high = [(coefficient // BASE, literal) for coefficient, literal in inequality.terms if coefficient >= BASE]
    bits = max(1, ((sum(coefficient for coefficient, _ in remainder) + offset) // BASE).bit_length())
    first = len(engine.assignments)
    grow_engine(engine, first + bits)
    first_step = engine.proof.last_id + 1
    for bit in reversed(range(bits)):  # each bit is defined by what the higher ones leave
        carry = 2 * (first + bit)
        remainder.append((-(BASE << bit), carry))
        high.append((1 << bit, carry))
        lower, upper = at_least(remainder, -offset), at_most(remainder, (BASE << bit) - 1 - offset)
        lower_id, upper_id = log_definition(engine.proof, lower, carry ^ 1), log_definition(engine.proof, upper, carry)
    log_deletions(engine.proof, first_step, lower_id)
    add_exact(engine, lower, lower_id)
    add_exact(engine, upper, upper_id)
    high_id = log_rule(engine.proof, "pol", proof_id, upper_id, "+", BASE, "d")
    return Exact(high, (inequality.degree + offset) // BASE), high_id
