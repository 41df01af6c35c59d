"""Products, extremes and absolute values. Each is a sum that equals its function whatever the arguments are."""

from collections.abc import Sequence
from functools import partial

from prs.encode.encoder import Encoder
from prs.encode.gates import all_of, gate, side_of
from prs.encode.ladders import exceeding, is_unit, require_any_at_each
from prs.encode.linear import as_one_term, require
from prs.encode.sums import FALSE, TRUE, Sum, weighted
from prs.encode.views import bits_of, defined_integer, give_bits, in_literals, new_integer
from prs.problem.rows import AT_LEAST, EQUAL, Term

MOST_PLAIN_DIGITS = 8  # of a factor that is not worth a binary number of its own


def product(encoder: Encoder, left: Sum, right: Sum) -> Sum:
    """Long multiplication, with a gate for each pair of digits. It gets bits of its own if it is multiplied again."""
    if not left.size or not right.size:
        return right * left.constant if right.size else left * right.constant
    key = ("product", frozenset([left.key, right.key]))
    if key not in encoder.functions:
        left_digits, right_digits = _digits(encoder, left, right), _digits(encoder, right, left)
        gates = [(a * b, all_of(encoder, [x, y])) for a, x in left_digits for b, y in right_digits if a and b]
        corners = [a * b for a in (left.lower, left.upper) for b in (right.lower, right.upper)]
        least = max(0, min(corners)) if left.key == right.key else min(corners)
        has_integers = left.integers or right.integers
        total = weighted(gates)
        encoder.functions[key] = defined_integer(least, max(corners), total) if has_integers else total
    return encoder.functions[key]


def _digits(encoder: Encoder, factor: Sum, other: Sum) -> list[Term]:
    """Its constant is the weight of TRUE."""
    count = len(factor.literals) + sum([x.span.bit_length() for x in factor.integers])
    is_times_a_literal = other.size == 1 and not other.integers
    if not is_times_a_literal and count > max(MOST_PLAIN_DIGITS, 2 * (factor.upper - factor.lower).bit_length()):
        factor = as_one_term(encoder, factor)
    for x in factor.integers:
        if x.definition or x.span > x.span.bit_length() + 1:
            give_bits(encoder, x)
    plain = in_literals(encoder, factor)
    return [*plain.terms, (plain.constant, TRUE)]


def bit(encoder: Encoder, total: Sum, place: int) -> int:
    """Of a sum that cannot be negative."""
    if total.lower or [*total.integers.values(), *total.literals.values()] != [1]:
        if (key := ("number", total.key)) not in encoder.functions:
            number = new_integer(encoder, 0, total.upper)
            require(encoder, total - number, EQUAL)
            encoder.functions[key] = number
        total = encoder.functions[key]
    bits = bits_of(encoder, total)
    return bits[place] if place < len(bits) else FALSE


def maximum(encoder: Encoder, items: Sequence[Sum]) -> Sum:
    floor = max(items, key=lambda item: (item.lower, item.upper))
    rivals = {item.key: item for item in items if item is floor or item.upper > floor.lower}
    return floor if len(rivals) == 1 else _largest(encoder, list(rivals.values()), floor.lower)


def _largest(encoder: Encoder, items: list[Sum], lower: int) -> Sum:
    key = ("largest", frozenset([item.key for item in items]), lower)
    if key not in encoder.functions:
        most = new_integer(encoder, lower, max([item.upper for item in items]))
        for item in items:
            require(encoder, most - item, AT_LEAST)
        encoder.postponed.append(partial(_require_attained, most, items))
        encoder.functions[key] = most
    return encoder.functions[key]


def _require_attained(most: Sum, items: list[Sum], encoder: Encoder) -> None:
    """On ladders, whatever bound the maximum reaches, some item reaches. That needs no choice among them."""
    if all(is_unit(each) and all(x.ladder for x in each.integers) for each in (most, *items)):
        columns = [~exceeding(encoder, most), *[exceeding(encoder, item) for item in items]]
        require_any_at_each(encoder, range(most.lower - 1, most.upper), columns)
    else:
        encoder.clause([gate(encoder, side_of(in_literals(encoder, item - most))) for item in items])


def minimum(encoder: Encoder, items: Sequence[Sum]) -> Sum:
    return -maximum(encoder, [-item for item in items])


def absolute(encoder: Encoder, total: Sum) -> Sum:
    if total.lower >= 0 or total.upper <= 0:
        return total if total.lower >= 0 else -total
    return _largest(encoder, [total, -total], 0)
