"""The integers of `bits.py`, as the tree sees them. One whose sum is whole needs no branch, however its bits lie.

A row that was overlooked may tell the bits apart after all. Then such sums end in conflicts, and are trusted ever less.
"""

from prs.native import Int8, Int32, Span, Struct, Vector, inline, kernel
from prs.propagate.engine import NONE, TRUE, UNASSIGNED
from prs.strategies.lp.relaxation import TOLERANCE, Relaxation, value_of


class Integers(Struct):
    bits: Vector[Int32]  # the literals of each in a row, from the lowest; empty if there are no integers
    first_bits: Vector[Int32]  # by variable: where those of its integer begin
    misses: int  # whole sums in a row that led to no solution
    next_trust: int  # in conflicts


@kernel
def bits_with(integers: Integers, variable: int) -> Span[Int32]:
    first = end = integers.first_bits[variable]
    while end < len(integers.bits) and integers.first_bits[integers.bits[end] >> 1] == first:
        end += 1
    return integers.bits[first:end]


@inline
def is_bit(integers: Integers, variable: int) -> bool:
    return len(integers.bits) > 0 and len(bits_with(integers, variable)) > 1


@kernel
def whole_sum(integers: Integers, relaxation: Relaxation, variable: int) -> int:
    """Of its integer. NONE if that is fractional, or not trusted, or the trail does not let the bits spell it."""
    bits, engine, total = bits_with(integers, variable), relaxation.search.engine, 0.0
    for place in range(len(bits)):
        total += (1 << place) * value_of(relaxation, bits[place])
    whole = int(total + 0.5)
    for place in range(len(bits)):
        if engine.values[bits[place] ^ (whole >> place & 1)] == TRUE:
            return NONE
    is_trusted = engine.statistics.conflicts >= integers.next_trust
    return whole if is_trusted and abs(total - whole) < 100 * TOLERANCE else NONE


@kernel
def spell_whole_sums(integers: Integers, relaxation: Relaxation, values: Span[Int8]) -> None:
    first = 0
    while first < len(integers.bits):
        variable = integers.bits[first] >> 1
        bits, whole = bits_with(integers, variable), whole_sum(integers, relaxation, variable)
        for place in range(len(bits) if whole != NONE else 0):
            values[bits[place] >> 1] = (whole >> place ^ bits[place]) & 1
        first += len(bits)


@inline
def note_completion(integers: Integers, is_solution: bool, conflicts: int) -> None:
    integers.misses = 0 if is_solution else integers.misses + 1
    integers.next_trust = conflicts + integers.misses


@kernel
def top_open_bit(integers: Integers, relaxation: Relaxation, variable: int) -> tuple[int, float]:
    """Only the highest open bit splits an integer's range. Returns its variable, and the value that the sum implies."""
    if len(integers.bits) == 0:
        return variable, relaxation.values[variable]
    top, value, total, multiple = variable, 0.0, 0.0, 1.0
    for literal in bits_with(integers, variable):
        total += multiple * value_of(relaxation, literal)
        if relaxation.search.engine.values[literal] == UNASSIGNED:
            top, value = literal >> 1, abs((literal & 1) - min(0.99, max(0.01, total + 1 - multiple)))
        multiple *= 2
    return top, value
