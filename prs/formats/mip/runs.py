"""What the compiled scanners of MPS and LP share.

A scanner reads a run of plain lines into the matrix, and stops before any line that could be a heading, a fault or
anything else unusual. Python reads that line, so it alone knows the whole format and gives every message.
"""

from prs.encode.mixed.matrix import INFINITE, NOT_PACKED, Matrix, push_value
from prs.formats.interning import Interner, intern, intern_digested
from prs.formats.mip.numerals import LEAST_ROUNDED, decimal_ratio, may_be_simple
from prs.formats.scanning import (
    LETTER_E,
    LINE_FEED,
    LOWER_CASE,
    MINUS,
    SPACE,
    TAB,
    after_sign,
    digits_end,
    is_digit,
    mantissa_end,
    starts_number,
)
from prs.native import Byte, Bytes, Int8, Int32, Ref, Span, Struct, Vector, entry, inline, kernel

LONGEST_NUMERAL = 100
EXPONENT_DIGITS = 3  # so many stay within the limit
NO_DIRECTION = 2


class Limit(Struct):
    owner: Int32  # a row or a column
    direction: Int32  # lower (-1), upper (1) or both (0)
    value: Int32
    line: Int32


class Scanner(Struct):
    position: int  # the start of a line
    line: int
    last_line: int  # that was read and was not blank
    matrix: Ref[Matrix]
    column_names: Interner
    numerals: Interner
    numeral_values: Vector[Int32]
    noisy_values: Vector[Int32]  # that look rounded, and are taken as they stand
    # What Python has yet to learn of the last run.
    row_lines: Vector[Int32]  # of the new rows
    column_lines: Vector[Int32]  # of the new columns
    limits: Vector[Limit]
    bounds: Vector[Limit]
    integers: Vector[Int32]  # columns
    long_numerals: Vector[Byte]  # the new ones whose values Python works out, with a line feed after each
    long_values: Vector[Int32]
    long_lines: Vector[Int32]


@inline
def blanks_end(text: Bytes, position: int) -> int:
    while text[position] == SPACE or text[position] == TAB:
        position += 1
    return position


@kernel
def unsigned_end(text: Bytes, start: int) -> int:
    """Where the number that starts here ends; or `start`, if there is none or it may be past a limit."""
    if not starts_number(text, start):
        return start
    end = mantissa_end(text, digits_end(text, start))
    if text[end] | LOWER_CASE == LETTER_E and is_digit(text[after_sign(text, end + 1)]):
        exponent = after_sign(text, end + 1)
        end = digits_end(text, exponent)
        if end - exponent > EXPONENT_DIGITS:
            return start
    return end if end - start <= LONGEST_NUMERAL else start


@kernel
def value_of(scanner: Scanner, numeral: Bytes, line: int) -> int:
    """Its index in the matrix."""
    number = intern(scanner.numerals, numeral)
    if number == len(scanner.numeral_values):
        size, denominator = decimal_ratio(numeral)
        scanner.numeral_values.push(push_value(scanner.matrix, -size if numeral[0] == MINUS else size, denominator))
        if denominator == NOT_PACKED or may_be_simple(size, denominator):
            for position in range(len(numeral)):
                scanner.long_numerals.push(numeral[position])
            scanner.long_numerals.push(LINE_FEED)
            scanner.long_values.push(scanner.numeral_values[number])
            scanner.long_lines.push(line)
        elif denominator > 1 and size >= LEAST_ROUNDED:
            scanner.noisy_values.push(scanner.numeral_values[number])
    return scanner.numeral_values[number]


@inline
def push_limit(limits: Vector[Limit], owner: int, direction: int, value: int, line: int) -> None:
    limit = limits.push_new()
    limit.owner, limit.direction, limit.value, limit.line = owner, direction, value, line


@inline
def column_named(scanner: Scanner, name: Bytes, digest: int, line: int) -> int:
    count = scanner.column_names.count
    column = intern_digested(scanner.column_names, name, digest)
    if column == count:
        scanner.column_lines.push(line)
    return column


@entry
def set_limits(limits: Vector[Limit], lowers: Span[Int32], uppers: Span[Int32]) -> None:
    for limit in limits:
        if limit.direction <= 0:
            lowers[limit.owner] = limit.value
        if limit.direction >= 0:
            uppers[limit.owner] = limit.value


@entry
def end_run(scanner: Scanner, bound_lines: Span[Int32], is_integer: Span[Int8]) -> None:
    """Fill in those two, and forget the run."""
    for bound in scanner.bounds:
        bound_lines[bound.owner] = bound.line
    for column in scanner.integers:
        is_integer[column] = 1
    scanner.row_lines.clear()
    scanner.column_lines.clear()
    scanner.limits.clear()
    scanner.bounds.clear()
    scanner.integers.clear()
    scanner.long_numerals.clear()
    scanner.long_values.clear()
    scanner.long_lines.clear()


@entry
def find_noise(
    matrix: Matrix, is_noisy: Span[Int8], lowers: Span[Int32], uppers: Span[Int32], noise: Span[Int32]
) -> None:
    """Give each row that has a limit one of its noisy values."""
    for row in range(len(noise)):
        if lowers[row] != INFINITE or uppers[row] != INFINITE:
            noise[row] = lowers[row] if is_noisy[lowers[row]] else uppers[row] * is_noisy[uppers[row]]
            for value in matrix.term_values[matrix.starts[row] : matrix.starts[row + 1]]:
                if is_noisy[value]:
                    noise[row] = value
                    break
