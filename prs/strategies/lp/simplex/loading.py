"""Loading the active rows, and a first basis."""

from prs.native import Int32, Span, entry, kernel
from prs.propagate.engine import NONE, TRUE, UNASSIGNED
from prs.propagate.matrix import terms_of
from prs.strategies.lp.relaxation import list_costs, scale_of, slack_of
from prs.strategies.lp.simplex.factor import size_factor
from prs.strategies.lp.simplex.pivoting import compute_weights
from prs.strategies.lp.simplex.pricing import relist_columns
from prs.strategies.lp.simplex.refreshing import refresh
from prs.strategies.lp.simplex.sparse import end_line, keep_lines, push_element, transpose
from prs.strategies.lp.simplex.state import BASIC, HIGH, LOW, Simplex, count_work


@kernel
def load_row(simplex: Simplex, index: int) -> None:
    """A row with one side gets another that no values reach, so that no solution ends there."""
    matrix = simplex.relaxation.matrix
    row, scale, constant = matrix.rows[index], scale_of(matrix, index), 0
    for term in terms_of(matrix, index):
        coefficient = -term.coefficient if term.literal & 1 else term.coefficient
        push_element(simplex.rows.elements, term.literal >> 1, coefficient / scale)
        constant += term.coefficient * (term.literal & 1)
    end_line(simplex.rows)
    most = 2 * row.total if row.twin == NONE else row.total - matrix.rows[row.twin].degree
    simplex.lowers.push((constant - most) / scale)
    simplex.uppers.push((constant - row.degree) / scale)
    simplex.vertex.fixed[len(simplex.lowers) - 1] = TRUE if most == row.degree else UNASSIGNED


@kernel
def make_room(simplex: Simplex, row_count: int) -> None:
    vertex, count, known = simplex.vertex, simplex.column_count + row_count, len(simplex.weights)
    vertex.sides.resize(count)
    vertex.fixed.resize(count)
    vertex.reduced_costs.resize(count)
    simplex.weights.resize(count)
    for variable in range(known, count):
        simplex.weights[variable] = 1.0
    size_factor(simplex.factor, row_count)
    simplex.row_ends.resize(row_count)
    simplex.breakpoints.resize(count + 1)
    simplex.tableau_row.elements.resize(count + 1)
    simplex.inverse_row.elements.resize(len(simplex.factor.spike.elements))
    simplex.suspects.resize(len(simplex.factor.spike.elements))


@kernel
def load_rows(simplex: Simplex) -> None:
    """Again whenever active rows have been added, whose logicals become basic. Call `refresh` afterwards."""
    active = simplex.relaxation.active[:]
    make_room(simplex, len(active))
    keep_lines(simplex.rows, 0)
    simplex.lowers.truncate(simplex.column_count)
    simplex.uppers.truncate(simplex.column_count)
    for row in active:
        load_row(simplex, row)
    transpose(simplex.columns, simplex.rows, simplex.column_count)
    relist_columns(simplex)
    simplex.factor.steps += 10 * len(simplex.rows.elements)


@kernel
def load_columns(simplex: Simplex) -> None:
    relaxation, count = simplex.relaxation, len(simplex.relaxation.values)
    simplex.column_count = count
    simplex.lowers.resize(count)
    simplex.uppers.resize(count)
    simplex.slopes.resize(count)
    simplex.is_listed.resize(count)
    for column in range(count):
        simplex.uppers[column] = 1.0
    list_costs(relaxation, simplex.costs)


@kernel
def guess_sides(simplex: Simplex, basic_variables: Span[Int32]) -> None:
    relaxation, vertex, count = simplex.relaxation, simplex.vertex, simplex.column_count
    for column in range(count):
        vertex.sides[column] = HIGH if relaxation.values[column] > 0.5 else LOW
    for place in range(len(relaxation.active)):
        row, width = relaxation.active[place], simplex.uppers[count + place] - simplex.lowers[count + place]
        is_far = width > 0 and 2 * slack_of(relaxation, row) > width * scale_of(relaxation.matrix, row)
        vertex.sides[count + place] = LOW if is_far else HIGH
    for variable in basic_variables:
        if -len(relaxation.active) <= variable < count:
            vertex.sides[variable if variable >= 0 else count - 1 - variable] = BASIC


@entry
def load_simplex(simplex: Simplex, basic_variables: Span[Int32]) -> None:
    """Call once. The basis names a row's logical by -1 less its place. Whatever is wrong with it is mended."""
    load_columns(simplex)
    load_rows(simplex)
    guess_sides(simplex, basic_variables)
    values, vertex = simplex.relaxation.search.engine.values[:], simplex.vertex
    for column in range(simplex.column_count):
        vertex.fixed[column] = values[2 * column]
        if values[2 * column] != UNASSIGNED and vertex.sides[column] != BASIC:
            vertex.sides[column] = -values[2 * column]
    refresh(simplex)
    compute_weights(simplex)
    count_work(simplex)
    simplex.is_loaded = True
