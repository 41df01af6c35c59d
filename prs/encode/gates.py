"""Literals that stand for inequalities over other literals. Asking twice gives the same one."""

from collections.abc import Iterable

from prs.encode.encoder import ALWAYS, FALSE, TRUE, Encoder
from prs.encode.sums import Sum, weighted
from prs.problem.exact import Exact


def side_of(total: Sum) -> Exact:
    """`total >= 0`, for a sum of literals alone."""
    terms = [(abs(weight), literal + (weight < 0)) for literal, weight in total.literals.items()]
    return Exact(terms, -total.constant - sum([weight for weight in total.literals.values() if weight < 0]))


def gate(encoder: Encoder, side: Exact) -> int:
    """A literal that is true exactly when the inequality holds."""
    if not 0 < side.degree <= side.total:
        return TRUE if side.degree <= 0 else FALSE
    if len(side.terms) == 1:
        return side.terms[0][1]
    key = (frozenset(side.terms), side.degree)
    if key not in encoder.gates:
        output, opposite = encoder.new_literal(), side.negated()
        encoder.inequality(side, ALWAYS.unless(output ^ 1))
        encoder.inequality(opposite, ALWAYS.unless(output))
        encoder.gates[frozenset(opposite.terms), opposite.degree] = output ^ 1
        encoder.gates[key] = output
    return encoder.gates[key]


def all_of(encoder: Encoder, literals: Iterable[int]) -> int:
    distinct = dict.fromkeys(literals)
    return gate(encoder, side_of(weighted([(1, literal) for literal in distinct], -len(distinct))))


def any_of(encoder: Encoder, literals: Iterable[int]) -> int:
    return all_of(encoder, [literal ^ 1 for literal in literals]) ^ 1


def differ(encoder: Encoder, left: int, right: int) -> int:
    """Four clauses, in which the solver can recognise an XOR."""
    left, right, flip = min(left, right) & ~1, max(left, right) & ~1, (left ^ right) & 1
    if right == left:
        return FALSE ^ flip
    if right == TRUE:
        return left ^ 1 ^ flip
    key = ("differ", left, right)
    if key not in encoder.gates:
        output = encoder.new_literal()
        for first, second in ((0, 0), (0, 1), (1, 0), (1, 1)):
            encoder.clause([left ^ first, right ^ second, output ^ first ^ second ^ 1])
        encoder.gates[key] = output
    return encoder.gates[key] ^ flip
