"""Turning the rows of a matrix into whole rows over bits, where their numbers fit in a word."""

from prs.formats.mip.matrix import NOT_PACKED, Matrix
from prs.native import Int32, Span, Struct, Vector, entry, inline, kernel, product_overflows
from prs.problem.normal_form import greatest_common_divisor
from prs.problem.packing import push_term
from prs.problem.rows import PACKED_LIMIT, PackedRows, end_row

SIDE_LENGTH = 5  # a row of the matrix, a relation, the limit's numerator and denominator, and a line
IRREGULAR = -1  # in place of a count of bits
MOST_PACKED_BITS = 59


class Bits(Struct):
    """A column that is not irregular is its offset plus a binary number."""

    offsets: Vector[int]
    firsts: Vector[Int32]
    counts: Vector[Int32]
    scale: int  # of the last row


@inline
def capped_product(left: int, right: int) -> int:
    """Or PACKED_LIMIT, if it is not below that in size."""
    if product_overflows(left, right) or left * right <= -PACKED_LIMIT:
        return PACKED_LIMIT
    return min(left * right, PACKED_LIMIT)


@kernel
def common_denominator(matrix: Matrix, bits: Bits, row: int, of_limit: int) -> int:
    """Or PACKED_LIMIT, if the row is one for Python."""
    if of_limit == NOT_PACKED:
        return PACKED_LIMIT
    common = of_limit
    for term in range(matrix.starts[row], matrix.starts[row + 1]):
        denominator = matrix.denominators[matrix.term_values[term]]
        if denominator == NOT_PACKED or bits.counts[matrix.term_columns[term]] == IRREGULAR or common == PACKED_LIMIT:
            return PACKED_LIMIT
        if denominator > 1 and common % denominator != 0:
            common = capped_product(common // greatest_common_divisor(common, denominator), denominator)
    return common


@kernel
def push_bit_terms(packed: PackedRows, matrix: Matrix, bits: Bits, row: int, limit: int) -> int:
    """Push the row times `bits.scale`. Returns the limit less the offsets, or PACKED_LIMIT if the row is too large."""
    bound, size = limit, 0
    for term in range(matrix.starts[row], matrix.starts[row + 1]):
        column, value = matrix.term_columns[term], matrix.term_values[term]
        weight = capped_product(matrix.numerators[value], bits.scale // matrix.denominators[value])
        shift = capped_product(weight, bits.offsets[column])
        size += capped_product(abs(weight), (1 << bits.counts[column]) - 1)
        if weight == PACKED_LIMIT or shift == PACKED_LIMIT or size >= PACKED_LIMIT or abs(bound) >= PACKED_LIMIT:
            return PACKED_LIMIT
        bound -= shift
        for bit in range(bits.counts[column]):
            push_term(packed, weight * (1 << bit), 2 * (bits.firsts[column] + bit))
    return bound if abs(bound) + size < PACKED_LIMIT else PACKED_LIMIT


@kernel
def lower_scale(coefficients: Span[int], bits: Bits, bound: int) -> int:
    """To the least one that keeps all numbers whole. Returns the new bound."""
    divisor = greatest_common_divisor(bits.scale, abs(bound))
    for coefficient in coefficients:
        if divisor == 1:
            return bound
        divisor = greatest_common_divisor(divisor, abs(coefficient))
    for index in range(len(coefficients)):
        coefficients[index] //= divisor
    bits.scale //= divisor
    return bound // divisor


@entry
def expand_sides(packed: PackedRows, matrix: Matrix, bits: Bits, sides: Span[int], start: int) -> int:
    """Add a row for each side from this place on. Returns the place of the first one that is left to Python."""
    for place in range(start, len(sides), SIDE_LENGTH):
        row, denominator, first = sides[place], sides[place + 3], len(packed.literals)
        bits.scale = common_denominator(matrix, bits, row, denominator)
        if bits.scale == PACKED_LIMIT:
            return place
        bound = push_bit_terms(packed, matrix, bits, row, capped_product(sides[place + 2], bits.scale // denominator))
        if bound == PACKED_LIMIT:
            packed.coefficients.truncate(first)
            packed.literals.truncate(first)
            return place
        bound = lower_scale(packed.coefficients[first : len(packed.coefficients)], bits, bound)
        end_row(packed, sides[place + 1], bound, sides[place + 4])
    return len(sides)
