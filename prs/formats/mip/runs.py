"""What the compiled scanners of MPS and LP share.

A scanner reads a run of plain lines into the matrix, and stops before any line that could be a heading, a fault or
anything else unusual. Python reads that line, so it alone knows the whole format and gives every message.
"""

from prs.formats.interning import Interner, intern
from prs.formats.mip.matrix import NOT_PACKED, Matrix, push_entry, push_value
from prs.formats.scanning import (
    LETTER_E,
    LINE_FEED,
    LOWER_CASE,
    MINUS,
    POINT,
    SPACE,
    TAB,
    ZERO,
    after_sign,
    digits_end,
    is_digit,
    mantissa_end,
    starts_number,
)
from prs.native import Byte, Bytes, Int32, Struct, Vector, entry, inline, kernel

SHORT_NUMERAL = 10  # characters; too few to look rounded
LONGEST_NUMERAL = 100
EXPONENT_DIGITS = 3  # so many stay within the limit


class Scanner(Struct):
    position: int  # the start of a line
    line: int
    last_line: int  # that was read and was not blank
    matrix: Matrix
    column_names: Interner
    numerals: Interner
    numeral_values: Vector[Int32]
    # What Python has yet to learn of the last run.
    entry_lines: Vector[Int32]
    column_lines: Vector[Int32]  # of the new columns
    integers: Vector[Int32]  # columns
    long_numerals: Vector[Byte]  # the new ones whose values Python works out, with a line feed after each
    long_values: Vector[Int32]
    long_lines: Vector[Int32]


@entry
def intern_lines(interner: Interner, text: Bytes) -> None:
    start = 0
    for position in range(len(text)):
        if text[position] == LINE_FEED:
            intern(interner, text[start:position])
            start = position + 1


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
def short_ratio(numeral: Bytes) -> tuple[int, int]:
    if len(numeral) > SHORT_NUMERAL:
        return 0, NOT_PACKED
    numerator, denominator, step = 0, 1, 1
    for position in range(after_sign(numeral, 0), len(numeral)):
        if numeral[position] == POINT:
            step = 10
        elif is_digit(numeral[position]):
            numerator = 10 * numerator + (numeral[position] - ZERO)
            denominator *= step
        else:
            return 0, NOT_PACKED
    return -numerator if numeral[0] == MINUS else numerator, denominator


@kernel
def value_of(scanner: Scanner, numeral: Bytes, line: int) -> int:
    """Its index in the matrix."""
    number = intern(scanner.numerals, numeral)
    if number == len(scanner.numeral_values):
        numerator, denominator = short_ratio(numeral)
        scanner.numeral_values.push(push_value(scanner.matrix, numerator, denominator))
        if denominator == NOT_PACKED:
            for position in range(len(numeral)):
                scanner.long_numerals.push(numeral[position])
            scanner.long_numerals.push(LINE_FEED)
            scanner.long_values.push(scanner.numeral_values[number])
            scanner.long_lines.push(line)
    return scanner.numeral_values[number]


@inline
def push_coefficient(scanner: Scanner, row: int, column: int, numeral: Bytes, line: int) -> None:
    push_entry(scanner.matrix, row, column, value_of(scanner, numeral, line))
    scanner.entry_lines.push(line)


@inline
def column_named(scanner: Scanner, name: Bytes, line: int) -> int:
    count = scanner.column_names.count
    column = intern(scanner.column_names, name)
    if column == count:
        scanner.column_lines.push(line)
    return column


@entry
def forget_run(scanner: Scanner) -> None:
    scanner.entry_lines.clear()
    scanner.column_lines.clear()
    scanner.integers.clear()
    scanner.long_numerals.clear()
    scanner.long_values.clear()
    scanner.long_lines.clear()
