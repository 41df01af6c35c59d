"""Letting a row be broken at a price: it gains a literal that satisfies it alone."""

from prs.encode.switches import Switches, push_switch
from prs.native import Span, entry, kernel
from prs.problem.packing import copy_rows, push_term
from prs.problem.rows import AT_LEAST, AT_MOST, PACKED_LIMIT, PackedRows, Row, end_row, row_start

# An excuse can double the size of a row, so only a row below this size is sure to stay packed.
RELAXABLE_SIZE = PACKED_LIMIT // 2


def excused(row: Row, excuses: list[int]) -> Row:
    """An inequality that holds whenever `row` does or one of the literals is true."""
    if not excuses:
        return row
    if row.relation == AT_LEAST:
        gap = max(0, row.bound - sum([coefficient for coefficient, _ in row.terms if coefficient < 0]))
    else:
        gap = min(0, row.bound - sum([coefficient for coefficient, _ in row.terms if coefficient > 0]))
    return Row([*row.terms, *[(gap, literal) for literal in excuses]], row.relation, row.bound, row.line)


@kernel
def push_excused(target: PackedRows, source: PackedRows, index: int, relation: int, excuse: int) -> None:
    """As `excused`, for one side of a packed row."""
    row = source.rows[index]
    direction = 1 if relation == AT_LEAST else -1
    gap = direction * row.bound
    for term in range(row_start(source, index), row.end):
        push_term(target, source.coefficients[term], source.literals[term])
        gap -= min(0, direction * source.coefficients[term])
    push_term(target, direction * max(0, gap), excuse)
    end_row(target, relation, row.bound, row.line)


@entry
def relax_rows(target: PackedRows, source: PackedRows, soft: Span[int], first_penalty: int, switches: Switches) -> None:
    """Copy all rows, and excuse those with the indexes in `soft` by one new variable each."""
    next_index, penalty = 0, first_penalty
    for index in soft:
        copy_rows(target, source, next_index, index)
        if source.rows[index].relation != AT_MOST:
            push_switch(switches, penalty, len(target.rows))
            push_excused(target, source, index, AT_LEAST, penalty)
        if source.rows[index].relation != AT_LEAST:
            push_switch(switches, penalty, len(target.rows))
            push_excused(target, source, index, AT_MOST, penalty)
        next_index, penalty = index + 1, penalty + 2
    copy_rows(target, source, next_index, len(source.rows))
