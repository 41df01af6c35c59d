"""The state of the simplex method, and moving its nonbasic variables.

Each row has a variable for its value, numbered after the columns, and every variable has two finite bounds. So any
basis is dual feasible once each nonbasic variable sits at the right bound. Only the core of the basis is inverted: the
basic columns in the tight rows, which are equally many.
"""

from prs.native import Int32, Ref, Span, Struct, Vector, inline, kernel
from prs.strategies.lp.relaxation import Relaxation

OUTSIDE = -1
TINY = 1e-11


class Element(Struct):
    value: float
    index: Int32  # of the variable across from it


class Variable(Struct):
    value: float
    lower: float
    upper: float
    cost: float
    reduced_cost: float
    weight: float  # for pricing, while it is basic
    first: Int32  # its elements
    end: Int32
    place: Int32  # of a basic column or a tight row in the core; otherwise OUTSIDE


class Basis(Struct):
    relaxation: Ref[Relaxation]
    column_count: int
    variables: Vector[Variable]
    elements: Vector[Element]
    basic_columns: Vector[Int32]
    tight_rows: Vector[Int32]
    capacity: int
    inverse: Vector[float]  # a line for each basic column: how it changes with each tight row
    objective: float
    perturbation: float  # the most that the perturbed costs add to it
    pivots: int

    pushes: Vector[float]  # by place of a tight row: what the basic columns must add to it
    column_rates: Vector[float]  # by place of a basic column: its response to the pushes
    rates: Vector[float]  # by variable: likewise, for the rows
    pivot_line: Vector[float]  # by place of a tight row: how the leaving variable changes with it
    slopes: Vector[float]  # by column: likewise
    candidates: Vector[Element]


@inline
def elements_of(basis: Basis, variable: int) -> Span[Element]:
    return basis.elements[basis.variables[variable].first : basis.variables[variable].end]


@inline
def line_of(basis: Basis, place: int) -> Span[float]:
    return basis.inverse[place * basis.capacity : place * basis.capacity + len(basis.tight_rows)]


@inline
def is_basic(basis: Basis, variable: int) -> bool:
    return (basis.variables[variable].place != OUTSIDE) == (variable < basis.column_count)


@inline
def clear(numbers: Span[float]) -> None:
    for index in range(len(numbers)):
        numbers[index] = 0.0


@inline
def add_scaled(target: Span[float], source: Span[float], factor: float) -> None:
    for index in range(len(target)):
        target[index] += factor * source[index]


@inline
def spread(target: Span[float], elements: Span[Element], factor: float) -> None:
    for element in elements:
        target[element.index] += factor * element.value


@kernel
def begin_move(basis: Basis) -> None:
    clear(basis.pushes[: len(basis.tight_rows)])
    clear(basis.rates[basis.column_count :])


@kernel
def push_variable(basis: Basis, variable: int, change: float) -> None:
    """Add a change of a nonbasic variable to the move being made. Its own value is the caller's to set."""
    if variable >= basis.column_count:
        basis.pushes[basis.variables[variable].place] += change
        return
    for element in elements_of(basis, variable):
        basis.rates[element.index] += change * element.value
        place = basis.variables[element.index].place
        if place != OUTSIDE:
            basis.pushes[place] -= change * element.value


@kernel
def compute_rates(basis: Basis) -> None:
    """How the basic variables follow the move."""
    size, visited = len(basis.tight_rows), 0
    rates = basis.column_rates[:size]
    clear(rates)
    for tight in range(size):
        push = basis.pushes[tight]
        if push != 0.0:
            visited += size
            for place in range(size):
                rates[place] += push * basis.inverse[place * basis.capacity + tight]
    for place in range(size):
        if abs(rates[place]) > TINY:
            elements = elements_of(basis, basis.basic_columns[place])
            spread(basis.rates, elements, rates[place])
            visited += len(elements)
    basis.relaxation.search.engine.work += visited >> 3


@kernel
def finish_move(basis: Basis, length: float) -> None:
    for place in range(len(basis.basic_columns)):
        basis.variables[basis.basic_columns[place]].value += length * basis.column_rates[place]
    for row in range(basis.column_count, len(basis.variables)):
        if basis.variables[row].place == OUTSIDE:
            basis.variables[row].value += length * basis.rates[row]


@inline
def move_to(basis: Basis, variable: int, value: float) -> None:
    state = basis.variables[variable]
    push_variable(basis, variable, value - state.value)
    basis.objective += state.reduced_cost * (value - state.value)
    state.value = value
