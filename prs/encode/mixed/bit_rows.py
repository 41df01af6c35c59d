"""Turning the rows of a matrix into whole rows over bits, where their numbers fit in a word."""

from prs.encode.mixed.matrix import INFINITE, NOT_PACKED, Matrix
from prs.native import Int8, Int32, Span, Struct, Vector, entry, inline, kernel, product_overflows
from prs.problem.normal_form import greatest_common_divisor
from prs.problem.packing import push_term
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, PACKED_LIMIT, PackedRows, end_row

IRREGULAR = -1  # in place of a count of bits
MOST_PACKED_BITS = 59


class Bits(Struct):
    """A column that is not irregular is its offset plus a binary number."""

    offsets: Vector[int]
    firsts: Vector[Int32]
    counts: Vector[Int32]
    scale: int  # of the last row
    left_over: Vector[Int32]  # the rows for Python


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
def expand_side(packed: PackedRows, matrix: Matrix, bits: Bits, row: int, relation: int, limit: int, line: int) -> bool:
    """`limit` is the index of a value."""
    denominator, first = matrix.denominators[limit], len(packed.literals)
    bits.scale = common_denominator(matrix, bits, row, denominator)
    if bits.scale == PACKED_LIMIT:
        return False
    scaled_limit = capped_product(matrix.numerators[limit], bits.scale // denominator)
    bound = push_bit_terms(packed, matrix, bits, row, scaled_limit)
    if bound == PACKED_LIMIT:
        return False
    end_row(packed, relation, lower_scale(packed.coefficients[first : len(packed.coefficients)], bits, bound), line)
    return True


@inline
def are_equal(matrix: Matrix, value: int, other: int) -> bool:
    if value == other or matrix.denominators[value] == NOT_PACKED or matrix.denominators[other] == NOT_PACKED:
        return value == other
    product = capped_product(matrix.numerators[value], matrix.denominators[other])
    return product != PACKED_LIMIT and product == capped_product(matrix.numerators[other], matrix.denominators[value])


@kernel
def expand_row(packed: PackedRows, matrix: Matrix, bits: Bits, row: int, lower: int, upper: int, line: int) -> bool:
    if lower != INFINITE and are_equal(matrix, lower, upper):
        return expand_side(packed, matrix, bits, row, EQUAL, lower, line)
    if lower != INFINITE and not expand_side(packed, matrix, bits, row, AT_LEAST, lower, line):
        return False
    return upper == INFINITE or expand_side(packed, matrix, bits, row, AT_MOST, upper, line)


@entry
def expand_rows(
    packed: PackedRows,
    matrix: Matrix,
    bits: Bits,
    lowers: Span[Int32],
    uppers: Span[Int32],
    lines: Span[Int32],
    is_unpacked: Span[Int8],
) -> None:
    """All but those that Python has unpacked."""
    for row in range(len(lines)):
        row_count, term_count = len(packed.rows), len(packed.literals)
        if not is_unpacked[row] and not expand_row(packed, matrix, bits, row, lowers[row], uppers[row], lines[row]):
            packed.rows.truncate(row_count)
            packed.coefficients.truncate(term_count)
            packed.literals.truncate(term_count)
            bits.left_over.push(row)


@entry
def cap_columns(packed: PackedRows, bits: Bits, columns: Span[Int32], uppers: Span[int], lines: Span[Int32]) -> None:
    """Add a row for each one whose bits could exceed its upper bound."""
    for index in range(len(columns)):
        column = columns[index]
        span = uppers[index] - bits.offsets[column]
        if span + 1 < 1 << bits.counts[column]:
            for bit in range(bits.counts[column]):
                push_term(packed, 1 << bit, 2 * (bits.firsts[column] + bit))
            end_row(packed, AT_MOST, span, lines[index])
