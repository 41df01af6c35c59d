"""A random sum of each column. Columns that double from one to the next have sums that do so exactly.

They are taken from the original problem, since strengthening changes the coefficients of single bits.
"""

from prs.native import Span, entry, kernel
from prs.native.random import scramble
from prs.problem.numbering import Numbering, number_of
from prs.problem.rows import AT_MOST, EQUAL, PackedRows, row_start


@kernel
def may_be_saturated(packed: PackedRows, index: int) -> bool:
    """Then whoever wrote it may have cut the top bits short."""
    row, largest = packed.rows[index], 0
    sign = -1 if row.relation == AT_MOST else 1
    degree = sign * row.bound
    for coefficient in packed.coefficients[row_start(packed, index) : row.end]:
        largest, degree = max(largest, abs(coefficient)), degree - min(0, sign * coefficient)
    return row.relation != EQUAL and largest == degree


@entry
def sum_columns(packed: PackedRows, sums: Span[float]) -> None:
    for index in range(len(packed.rows)):
        if not may_be_saturated(packed, index):
            weight = 1 + (scramble(1 + index) & 0xFFFFFFFFFF) / 0x10000000000
            for place in range(row_start(packed, index), packed.rows[index].end):
                literal = packed.literals[place]
                sums[literal >> 1] += weight * packed.coefficients[place] * (1 - 2 * (literal & 1))


@entry
def pick_sums(numbering: Numbering, sums: Span[float], picked: Span[float]) -> None:
    """Those of a derived problem's variables."""
    for variable in range(len(picked)):
        number = number_of(numbering, variable)
        picked[variable] = sums[number] if number < len(sums) else 0.0
