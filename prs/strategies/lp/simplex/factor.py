"""The basis as a product of two triangular matrices, L and U.

Each row has a logical variable, whose column is a unit one. Rows and basic variables are numbered by their *rank* in
the order of the pivots, where the basic logicals come first. So only the core needs elimination: the basic columns in
the tight rows.
"""

from prs.native import Int8, Int32, Span, Struct, Vector, inline, kernel
from prs.propagate.engine import NONE
from prs.strategies.lp.simplex.markowitz import Elimination, begin_matrix, eliminate_all, put_element
from prs.strategies.lp.simplex.sparse import (
    BLOCK,
    BLOCK_BITS,
    TINY,
    Element,
    Lines,
    Packed,
    Spread,
    end_line,
    keep_lines,
    line_of,
    list_nonempty,
    push_element,
    transpose,
)

MOST_UPDATES = 160
LINE_STEPS = 12  # what a line costs beside its elements


class Rates(Struct):
    """One rank's part of three columns."""

    entering: float
    edge: float  # the leaving row of the inverse, for the weights
    flips: float  # the sum of those that changed their bound


class Factor(Struct):
    size: int
    logical_count: int
    versions: Vector[int]  # a serial number for the factorisation, and for each update since
    last_version: int
    core_columns: Vector[Int32]
    tight_rows: Vector[Int32]
    elimination: Elimination

    rank_of_row: Vector[Int32]
    row_of_rank: Vector[Int32]
    scales: Vector[float]  # by rank: 1 over the diagonal of U, or 0 once its variable has left
    lower: Lines  # columns
    lower_rows: Lines
    lower_ranks: Vector[Int32]  # of the columns that are not empty
    lower_row_ranks: Vector[Int32]
    upper: Lines  # columns, to which each update adds one
    upper_rows: Lines  # without those
    etas: Lines  # a row for each update
    replaced: Vector[Element]  # the rank that each update gave up, and its scale

    rates: Vector[Rates]  # zero between solves
    rate_marks: Vector[Int8]
    reached: Vector[Int32]
    work: Spread  # a row
    spike: Packed  # the entering column, before the solve with U
    partial: Packed  # the leaving row of the inverse of U
    steps: int  # not yet counted as work
    building_steps: int
    update_steps: int  # that solves have spent on the updates


@inline
def blocks_before(end: int) -> int:
    return (end + BLOCK - 1) >> BLOCK_BITS


@inline
def add_version(factor: Factor) -> None:
    factor.last_version += 1
    factor.versions.push(factor.last_version)


@kernel
def eliminate_core(factor: Factor, columns: Lines) -> None:
    """For now `rank_of_row` gives the place among the tight rows."""
    for row in range(factor.size):
        factor.rank_of_row[row] = NONE
    for place in range(len(factor.tight_rows)):
        factor.rank_of_row[factor.tight_rows[place]] = place
    begin_matrix(factor.elimination, len(factor.tight_rows), len(factor.core_columns))
    for place in range(len(factor.core_columns)):
        for element in line_of(columns, factor.core_columns[place]):
            if factor.rank_of_row[element.index] != NONE:
                put_element(factor.elimination, factor.rank_of_row[element.index], place, element.value)
    eliminate_all(factor.elimination)


@kernel
def rank_rows(factor: Factor) -> None:
    """A tight row that got no pivot gets its logical."""
    pivots, logical_count = factor.elimination.pivots[:], factor.size - len(factor.elimination.pivots)
    for row in factor.tight_rows:
        factor.rank_of_row[row] = NONE
    for place in range(len(pivots)):
        factor.rank_of_row[factor.tight_rows[pivots[place].row]] = logical_count + place
    factor.logical_count = 0
    for row in range(factor.size):
        if factor.rank_of_row[row] == NONE:
            factor.rank_of_row[row] = factor.logical_count
            factor.logical_count += 1
        factor.row_of_rank[factor.rank_of_row[row]] = row


@kernel
def push_core_elements(factor: Factor, lines: Lines, elements: Span[Element], scale: float) -> None:
    """A row that got no pivot has left the core."""
    for element in elements:
        rank = factor.rank_of_row[factor.tight_rows[element.index]]
        if abs(element.value) > TINY and rank >= factor.logical_count:
            push_element(lines.elements, rank, element.value * scale)
    end_line(lines)


@kernel
def push_core_column(factor: Factor, columns: Lines, place: int) -> None:
    elements, diagonal = factor.elimination.columns[place][:], factor.elimination.finished[place] - 1
    for element in line_of(columns, factor.core_columns[place]):
        if factor.rank_of_row[element.index] < factor.logical_count:
            push_element(factor.upper.elements, factor.rank_of_row[element.index], element.value)
    factor.scales.push(1 / elements[diagonal].value)
    push_core_elements(factor, factor.upper, elements[:diagonal], 1.0)
    push_core_elements(factor, factor.lower, elements[diagonal + 1 :], factor.scales.last())


@kernel
def assemble(factor: Factor, columns: Lines) -> None:
    keep_lines(factor.lower, 0)
    keep_lines(factor.upper, 0)
    keep_lines(factor.etas, 0)
    factor.replaced.clear()
    factor.lower.starts.resize(factor.logical_count + 1)
    factor.upper.starts.resize(factor.logical_count + 1)
    factor.scales.resize(factor.logical_count)
    for rank in range(factor.logical_count):
        factor.scales[rank] = 1.0
    for pivot in factor.elimination.pivots:
        push_core_column(factor, columns, pivot.column)
    transpose(factor.lower_rows, factor.lower, factor.size)
    list_nonempty(factor.lower_ranks, factor.lower, factor.logical_count)
    list_nonempty(factor.lower_row_ranks, factor.lower_rows, factor.logical_count)
    transpose(factor.upper_rows, factor.upper, factor.size)


@kernel
def size_factor(factor: Factor, size: int) -> None:
    blocks = (size + MOST_UPDATES) // BLOCK + 1
    factor.size = size
    factor.rank_of_row.resize(size)
    factor.row_of_rank.resize(size)
    factor.rate_marks.resize(blocks)
    factor.rates.resize(blocks * BLOCK)
    factor.reached.resize(blocks * BLOCK + 1)
    factor.work.marks.resize(blocks)
    factor.work.values.resize(blocks * BLOCK)
    factor.spike.elements.resize(blocks * BLOCK + 1)
    factor.partial.elements.resize(blocks * BLOCK + 1)


@kernel
def factorise(factor: Factor, columns: Lines) -> None:
    """Of `core_columns` and `tight_rows`, those that get a pivot make the basis. Any lists without repeats will do."""
    eliminate_core(factor, columns)
    rank_rows(factor)
    assemble(factor, columns)
    elements = len(factor.lower.elements) + len(factor.upper.elements)
    factor.building_steps = 500 + factor.elimination.steps + 12 * elements + 15 * factor.size
    factor.steps += factor.building_steps
    factor.update_steps = 0
    factor.versions.clear()
    add_version(factor)
