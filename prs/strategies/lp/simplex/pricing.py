"""A row of the tableau, from a copy of the matrix by rows that leaves out the columns that have long been fixed."""

from prs.native import Span, inline, kernel
from prs.propagate.engine import UNASSIGNED
from prs.strategies.lp.simplex.sparse import Element, line_of, nonzeros_of, pack
from prs.strategies.lp.simplex.state import Simplex, is_movable

RELISTING_STEPS = 6  # for each element


@inline
def listed_in(simplex: Simplex, row: int) -> Span[Element]:
    return simplex.rows.elements[simplex.rows.starts[row] : simplex.row_ends[row]]


@kernel
def list_column(simplex: Simplex, column: int) -> None:
    simplex.listed.push(column)
    simplex.is_listed[column] = True
    for element in line_of(simplex.columns, column):
        copy = simplex.rows.elements[simplex.row_ends[element.index]]
        copy.index, copy.value = column, element.value
        simplex.row_ends[element.index] += 1
    simplex.factor.steps += 10 + 3 * len(line_of(simplex.columns, column))


@kernel
def relist_columns(simplex: Simplex) -> None:
    simplex.listed.clear()
    simplex.wasted_steps = 0.0
    for row in range(len(simplex.row_ends)):
        simplex.row_ends[row] = simplex.rows.starts[row]
    for column in range(simplex.column_count):
        simplex.is_listed[column] = False
        if simplex.vertex.fixed[column] == UNASSIGNED:
            list_column(simplex, column)


@kernel
def shed_fixed_columns(simplex: Simplex, free_count: int) -> None:
    """Once they have cost as much as it takes to be rid of them, and to take them back later."""
    simplex.wasted_steps += simplex.pricing_steps * (1 - free_count / (1 + len(simplex.listed)))
    simplex.pricing_steps = 0
    listed_elements = len(simplex.columns.elements) * len(simplex.listed) / (1 + simplex.column_count)
    if simplex.wasted_steps > RELISTING_STEPS * listed_elements + simplex.column_count:
        relist_columns(simplex)


@inline
def take_slope(simplex: Simplex, count: int, column: int) -> int:
    slope, simplex.slopes[column] = simplex.slopes[column], 0.0
    return pack(simplex.tableau_row.elements, count, column, slope * is_movable(simplex.vertex, column))


@kernel
def compute_tableau_row(simplex: Simplex) -> None:
    """From `inverse_row`: for all logicals, and for the columns that can move."""
    slopes, row_of_rank, count, steps = simplex.slopes[:], simplex.factor.row_of_rank[:], 0, 0
    for multiplier in nonzeros_of(simplex.inverse_row):
        row, amount = row_of_rank[multiplier.index], multiplier.value
        count = pack(simplex.tableau_row.elements, count, simplex.column_count + row, amount)
        for element in listed_in(simplex, row):
            slopes[element.index] += amount * element.value
        steps += len(listed_in(simplex, row))
    if steps > len(simplex.listed):
        for column in simplex.listed:
            count = take_slope(simplex, count, column)
    else:
        for multiplier in nonzeros_of(simplex.inverse_row):
            for element in listed_in(simplex, row_of_rank[multiplier.index]):
                count = take_slope(simplex, count, element.index)
    simplex.tableau_row.count = count
    steps += 2 * min(steps, len(simplex.listed))
    simplex.pricing_steps += steps
    simplex.factor.steps += steps + 15 * simplex.inverse_row.count
