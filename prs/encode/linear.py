"""Comparing a sum with 0: as a constraint, or as a literal.

What has only literals is written at once. What has integers waits for `choosing.finish`, which sees all their uses.
"""

import math
from itertools import product

from prs.encode.encoder import ALWAYS, FALSE, TRUE, UNEQUAL, Comparison, Encoder, Guard
from prs.encode.gates import all_of, differ, gate, side_of
from prs.encode.sums import Integer, Sum
from prs.encode.views import give_ladder, give_values, new_integer, rung
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL

MOST_TABULATED = 3  # literals of a `!=` that is stated by clauses alone
# One comparison with a constant is reason enough for all the literals of its kind, up to these spans.
SHORT_LADDER = 16
SHORT_LIST = 64
MOST_CASES = 512


def require(encoder: Encoder, total: Sum, relation: int, guard: Guard = ALWAYS) -> None:
    if guard.is_void:
        return
    if relation == UNEQUAL:
        _require_unequal(encoder, total, guard)
    elif not total.integers:
        write_row(encoder, -total if relation == AT_MOST else total, relation == EQUAL, guard)
    elif relation == EQUAL and total.size == 1 and next(iter(total.integers)).values:
        encoder.clause([truth_of(encoder, total, EQUAL)], guard)
    else:
        encoder.comparisons.append(Comparison(-total if relation == AT_MOST else total, relation == EQUAL, guard))


def write_row(encoder: Encoder, total: Sum, is_equality: bool, guard: Guard) -> None:
    """`total >= 0` or `total == 0`, for a sum of literals alone."""
    if guard.literals:
        for side in (total, -total) if is_equality else (total,):
            encoder.inequality(side_of(side), guard)
    else:
        encoder.row(total.terms, EQUAL if is_equality else AT_LEAST, -total.constant, guard.line)


def _require_unequal(encoder: Encoder, total: Sum, guard: Guard) -> None:
    if total.lower > 0 or total.upper < 0:
        return
    if not total.integers and total.size <= MOST_TABULATED:
        for values in product((0, 1), repeat=total.size):
            if sum(map(int.__mul__, total.literals.values(), values)) + total.constant == 0:
                encoder.clause(map(int.__xor__, total.literals, values), guard)
    elif total.size == 1:
        encoder.clause([truth_of(encoder, total, UNEQUAL)], guard)
    elif len(total.integers) == total.size == 2 and all(x.values or x.span < SHORT_LIST for x in total.integers):
        x, weight = min(total.integers.items(), key=lambda term: term[0].span)
        other = total - Sum({x: weight}, {})
        for value, literal in enumerate(give_values(encoder, x), x.lower):
            encoder.clause([literal ^ 1, truth_of(encoder, other + weight * value, UNEQUAL)], guard)
    else:
        require(encoder, total - 1, AT_LEAST, guard.unless(truth_of(encoder, total + 1, AT_MOST)))


def truth_of(encoder: Encoder, total: Sum, relation: int) -> int:
    """A literal that is true exactly when the comparison holds."""
    if relation in (EQUAL, UNEQUAL):
        return _is_zero(encoder, total) ^ (relation == UNEQUAL)
    return _is_nonnegative(encoder, total if relation == AT_LEAST else -total)


def _is_nonnegative(encoder: Encoder, total: Sum) -> int:
    if not total.integers:
        return gate(encoder, side_of(total))
    if total.size == 1:
        [(x, weight)] = total.integers.items()
        if weight > 0:
            return reaches(encoder, x, -(total.constant // weight))
        return reaches(encoder, x, total.constant // -weight + 1) ^ 1
    return _reified(encoder, total)


def reaches(encoder: Encoder, x: Integer, value: int) -> int:
    if x.ladder or x.values or x.span < SHORT_LADDER:
        return rung(give_ladder(encoder, x), value - x.lower)
    return _reified(encoder, Sum({x: 1}, {}, -value))


def _reified(encoder: Encoder, total: Sum) -> int:
    if total.lower >= 0 or total.upper < 0:
        return TRUE if total.lower >= 0 else FALSE
    if (key := total.key) not in encoder.gates:
        output, opposite = encoder.new_literal(), -total - 1
        require(encoder, total, AT_LEAST, ALWAYS.unless(output ^ 1))
        require(encoder, opposite, AT_LEAST, ALWAYS.unless(output))
        encoder.gates[opposite.key] = output ^ 1
        encoder.gates[key] = output
    return encoder.gates[key]


def _is_zero(encoder: Encoder, total: Sum) -> int:
    if total.constant % (math.gcd(*total.integers.values(), *total.literals.values()) or 1):
        return FALSE
    if len(total.integers) == total.size == 1:
        [(x, weight)] = total.integers.items()
        offset = -total.constant // weight - x.lower
        if not 0 <= offset <= x.span:
            return FALSE
        if x.values or (x.span < SHORT_LIST and 0 < offset < x.span) or x.span < SHORT_LADDER:
            return give_values(encoder, x)[offset]
    elif len(total.literals) == total.size == 2:
        [(weight, left), (other_weight, right)], degree = side_of(total)
        if weight == other_weight == degree:
            return differ(encoder, left, right)
    return all_of(encoder, [_is_nonnegative(encoder, total), _is_nonnegative(encoder, -total)])


def as_one_term(encoder: Encoder, total: Sum) -> Sum:
    """An equal sum, whose comparisons with constants are cheap."""
    if total.size <= 1:
        return total
    unshifted = total - total.constant
    if (key := unshifted.key) not in encoder.functions:
        divisor = math.gcd(*total.integers.values(), *total.literals.values())
        named = divisor * new_integer(encoder, unshifted.lower // divisor, unshifted.upper // divisor)
        require(encoder, unshifted - named, EQUAL)
        encoder.functions[key] = named
    return encoder.functions[key] + total.constant


def is_listable(total: Sum) -> bool:
    """Whether `cases_of` has few."""
    step = math.gcd(*total.integers.values(), *total.literals.values()) or 1
    return (total.upper - total.lower) // step < MOST_CASES


def cases_of(encoder: Encoder, total: Sum) -> dict[int, int]:
    """By each value that the sum may take, a literal for its doing so. Exactly one of them is true."""
    total = as_one_term(encoder, total)
    for x, weight in total.integers.items():
        return {weight * v + total.constant: literal for v, literal in enumerate(give_values(encoder, x), x.lower)}
    for literal, weight in total.literals.items():
        return {total.constant: literal ^ 1, total.constant + weight: literal}
    return {total.constant: TRUE}
