"""The three ways to write an integer in literals, and the links between them.

Bits are few, and keep a linear row one row. A ladder has a literal for each `x >= v` (the order encoding, Tamura et al.
2009), so that bounds propagate. Value literals say `x == v`, so that the solver can count who takes a value. An integer
gets each view when that is first needed. Every value has exactly one pattern in each, and propagation carries a value
from any view to all others: bits and value literals are both linked to the ladder.
"""

from prs.encode.encoder import FALSE, TRUE, Encoder
from prs.encode.sums import Integer, Sum, combine, constant
from prs.problem.digits import integer_text
from prs.problem.rows import AT_MOST, EQUAL

MOST_TERMS_IN_A_ROW = 64  # for one integer; with a longer ladder it gets bits as well


def new_integer(encoder: Encoder, lower: int, upper: int, name: str | None = None, line: int = 0) -> Sum:
    """If it gets bits that could exceed `upper`, the row that stops them is on that line."""
    assert lower <= upper
    if upper == lower:
        return constant(lower)
    if upper == lower + 1:
        literal = encoder.new_literal()
        if name is not None:
            encoder.flag_names[literal >> 1] = f"bit 0 of {shifted_name(name, lower)}" if lower else name
        return Sum({}, {literal: 1}, lower)
    encoder.integers.append(Integer(lower, upper, name, line))
    return Sum({encoder.integers[-1]: 1}, {})


def defined_integer(lower: int, upper: int, total: Sum) -> Sum:
    """A sum of literals that is known to lie in that range, as one integer."""
    if upper - lower < 2 or total.size < 2:
        return total if upper > lower else constant(lower)
    x = Integer(lower, upper)
    x.definition = total
    return Sum({x: 1}, {})


def bits_of(encoder: Encoder, variable: Sum) -> range:
    """Of what `new_integer` gave."""
    for x in variable.integers:
        return give_bits(encoder, x)
    return next((range(literal, literal + 2, 2) for literal in variable.literals), range(0))


def give_bits(encoder: Encoder, x: Integer) -> range:
    if not x.bits:
        if x.values:
            give_ladder(encoder, x)
        bits = encoder.new_literals(x.span.bit_length())
        terms = [(1 << place, bit) for place, bit in enumerate(bits)]
        if x.ladder:
            _link_bits(encoder, x, bits, x.ladder)
        elif x.definition:
            encoder.row([*terms, *(-x.definition).terms], EQUAL, x.definition.constant - x.lower)
        elif (x.span + 1).bit_count() > 1:
            encoder.row(terms, AT_MOST, x.span, x.line)
        x.bits = bits
    return x.bits


def give_ladder(encoder: Encoder, x: Integer) -> range:
    if not x.ladder:
        if x.definition:
            give_bits(encoder, x)
        ladder = encoder.new_literals(x.span)
        encoder.clauses([ladder[:-1], negated(ladder[1:])])
        if x.bits:
            _link_bits(encoder, x, x.bits, ladder)
        if x.values:
            _link_values(encoder, x.values, ladder)
        x.ladder = ladder
    return x.ladder


def give_values(encoder: Encoder, x: Integer) -> range:
    if not x.values:
        if x.is_spelled:
            give_ladder(encoder, x)
        values = encoder.new_literals(x.span + 1)
        encoder.row([(1, literal) for literal in values], EQUAL, 1)
        if x.ladder:
            _link_values(encoder, values, x.ladder)
        x.values = values
    return x.values


def negated(literals: range) -> range:
    """For literals of one sign."""
    shift = (literals.start ^ 1) - literals.start
    return range(literals.start + shift, literals.stop + shift, literals.step)


def rung(ladder: range, count: int) -> int:
    """The literal that says that at least so many of the rungs hold."""
    return TRUE if count <= 0 else ladder[count - 1] if count <= len(ladder) else FALSE


def _link_values(encoder: Encoder, values: range, ladder: range) -> None:
    encoder.clauses([negated(values[1:]), ladder])
    encoder.clauses([negated(values[:-1]), negated(ladder)])
    encoder.clauses([values[1:-1], negated(ladder[:-1]), ladder[1:]])
    encoder.clause([values[0], ladder[0]])
    encoder.clause([values[-1], ladder[-1] ^ 1])


def _link_bits(encoder: Encoder, x: Integer, bits: range, ladder: range) -> None:
    """A bit is the same throughout each block of values. The last row follows, but the relaxation needs it."""
    for place, bit in enumerate(bits):
        for start in range(0, x.span + 1, 1 << place):
            is_clear = ~start >> place & 1
            encoder.clause([rung(ladder, start) ^ 1, rung(ladder, start + (1 << place)), bit ^ is_clear])
    encoder.row([*[(1 << place, bit) for place, bit in enumerate(bits)], *[(-1, each) for each in ladder]], EQUAL, 0)


def in_literals(encoder: Encoder, total: Sum, most_terms: int = MOST_TERMS_IN_A_ROW) -> Sum:
    """The same sum with no integer. Those that have no short spelling get bits."""
    if not total.integers:
        return total
    for x in total.integers:
        if not x.bits and (not x.is_spelled or (x.span > most_terms and not x.definition)):
            give_bits(encoder, x)
    parts = [(weight, x.spelling()) for x, weight in total.integers.items()]
    return combine([(1, Sum({}, total.literals, total.constant)), *parts])


def names_of(encoder: Encoder) -> dict[int, str]:
    """By 0-1 variable, for the integers that have a name."""
    names = dict(encoder.flag_names)
    for x in encoder.integers:
        if x.name is not None:
            number = shifted_name(x.name, x.lower)
            names |= {bit >> 1: f"bit {place} of {number}" for place, bit in enumerate(x.bits)}
            names |= {each >> 1: f"{x.name} >= {integer_text(v)}" for v, each in enumerate(x.ladder, x.lower + 1)}
            names |= {each >> 1: f"{x.name} = {integer_text(v)}" for v, each in enumerate(x.values, x.lower)}
    return names


def shifted_name(name: str, lower: int) -> str:
    return f"{name} {'-' if lower > 0 else '+'} {integer_text(abs(lower))}" if lower else name
