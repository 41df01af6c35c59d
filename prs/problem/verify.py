"""Checking a model against the rows as they were stated, in exact arithmetic."""

from collections.abc import Sequence

from prs.native import Bytes, entry
from prs.problem.rows import AT_LEAST, AT_MOST, WIDE, PackedRows, Row, Rows
from prs.problem.terms import sum_of_true, value_in

FAULT = "the solution that PRS found fails its own check; please report this fault"


@entry
def first_broken_packed_row(packed: PackedRows, model: Bytes) -> int:
    """The index of the first row that fails, or the number of rows."""
    start = 0
    for index in range(len(packed.rows)):
        row = packed.rows[index]
        total = sum_of_true(packed.coefficients[start : row.end], packed.literals[start : row.end], model)
        start = row.end
        too_low = total < row.bound and row.relation != AT_MOST
        too_high = total > row.bound and row.relation != AT_LEAST
        if row.relation != WIDE and (too_low or too_high):
            return index
    return len(packed.rows)


def holds(row: Row, model: bytes) -> bool:
    total = value_in(row.terms, model)
    return (total >= row.bound or row.relation == AT_MOST) and (total <= row.bound or row.relation == AT_LEAST)


def first_broken_row(rows: Rows, model: bytes) -> int | None:
    broken = [index for index, row in rows.wide.items() if not holds(row, model)]
    first = min([first_broken_packed_row(rows.packed, model), *broken])
    return first if first < len(rows) else None


def satisfies(rows: Rows, assumptions: Sequence[int], model: bytes) -> bool:
    return all(model[literal >> 1] != literal & 1 for literal in assumptions) and first_broken_row(rows, model) is None


def verify_model(rows: Rows, assumptions: Sequence[int], model: bytes) -> None:
    """The last line of defence: exact arithmetic on the rows as they were stated."""
    if not satisfies(rows, assumptions, model):
        raise RuntimeError(FAULT)
