"""The state of the simplex method.

The logical of a row is numbered after the columns, and is minus the row's value. Every variable has two finite bounds,
so any basis is dual feasible once each nonbasic variable sits at the right one.
"""

from prs.native import Int8, Int32, Ref, Span, Struct, Vector, inline, kernel
from prs.propagate.engine import FALSE, TRUE, UNASSIGNED
from prs.strategies.lp.relaxation import Relaxation
from prs.strategies.lp.simplex.factor import Factor
from prs.strategies.lp.simplex.forwards import rates_at
from prs.strategies.lp.simplex.sparse import Lines, Packed, dot, line_of

LOW, BASIC, HIGH = 1, 0, -1  # where a variable is, as the direction in which it can move
PRIMAL_TOLERANCE = 1e-7
DUAL_TOLERANCE = 1e-9
STEPS_PER_WORK = 16


class Basic(Struct):
    value: float
    lower: float
    upper: float
    weight: float  # the squared length of its row of the inverse
    variable: Int32  # NONE once it has left
    is_suspect: bool


class Vertex(Struct):
    """A basis with its solution."""

    basics: Vector[Basic]  # by rank
    sides: Vector[Int8]
    fixed: Vector[Int8]  # a column's value in the engine when it was last read; TRUE for the logical of an equality
    reduced_costs: Vector[float]  # perturbed, and out of date for a fixed column
    objective: float
    age: int  # pivots since the reduced costs were computed
    version: int  # in a saved one: of the factor that the ranks belong to


class Breakpoint(Struct):
    """Where a reduced cost, which falls by the slope, reaches 0."""

    cost: float
    slope: float
    variable: int


class Simplex(Struct):
    relaxation: Ref[Relaxation]
    is_loaded: bool
    column_count: int
    columns: Lines
    lowers: Vector[float]  # by variable, when it is not fixed
    uppers: Vector[float]
    costs: Vector[float]  # by column

    rows: Lines  # with room for all columns, but only the listed ones
    row_ends: Vector[Int32]
    listed: Vector[Int32]  # every column that is not fixed, and some more
    is_listed: Vector[bool]
    wasted_steps: float  # on pricing fixed columns
    pricing_steps: int  # since that was last estimated

    vertex: Vertex
    factor: Factor
    weights: Vector[float]  # by variable, as of the last factorisation that had it
    suspects: Vector[Int32]  # the ranks of all that are out of bounds, and some more
    suspect_count: int
    pivots: int
    is_interrupted: bool  # whether the next call goes on with a solve

    inverse_row: Packed  # by rank of a row
    tableau_row: Packed  # by variable
    slopes: Vector[float]  # by column; zero between uses
    breakpoints: Vector[Breakpoint]


@inline
def bound_at(simplex: Simplex, variable: int, side: int) -> float:
    return simplex.lowers[variable] if side == LOW else simplex.uppers[variable]


@inline
def set_bounds(simplex: Simplex, basic: Basic) -> None:
    fixed = simplex.vertex.fixed[basic.variable]
    basic.lower = bound_at(simplex, basic.variable, HIGH if fixed == TRUE else LOW)
    basic.upper = bound_at(simplex, basic.variable, LOW if fixed == FALSE else HIGH)


@inline
def violation_of(basic: Basic) -> float:
    return max(basic.lower - basic.value, basic.value - basic.upper)


@inline
def suspect(suspects: Span[Int32], count: int, basic: Basic, rank: int) -> int:
    """Returns the new count. A branch here would be hard to predict."""
    is_new = (violation_of(basic) > PRIMAL_TOLERANCE) > basic.is_suspect
    suspects[count], basic.is_suspect = rank, basic.is_suspect | is_new
    return count + is_new


@inline
def is_movable(vertex: Vertex, variable: int) -> bool:
    return (vertex.sides[variable] != BASIC) & (vertex.fixed[variable] == UNASSIGNED)


@inline
def reduced_cost_of(simplex: Simplex, column: int) -> float:
    """From those of the logicals, which are minus the duals."""
    elements = line_of(simplex.columns, column)
    simplex.factor.steps += 10 + len(elements)
    return simplex.costs[column] + dot(elements, simplex.vertex.reduced_costs[simplex.column_count :])


@kernel
def add_variable(simplex: Simplex, variable: int, entering: float, flips: float) -> None:
    """Add those multiples of its column to the right sides of the next solve."""
    factor = simplex.factor
    if variable >= simplex.column_count:
        rates = rates_at(factor, factor.rank_of_row[variable - simplex.column_count])
        rates.entering, rates.flips = rates.entering + entering, rates.flips + flips
        return
    for element in line_of(simplex.columns, variable):
        rates = rates_at(factor, factor.rank_of_row[element.index])
        rates.entering, rates.flips = rates.entering + entering * element.value, rates.flips + flips * element.value
    factor.steps += 10 + 2 * len(line_of(simplex.columns, variable))


@kernel
def flip(simplex: Simplex, variable: int) -> None:
    """Send a nonbasic variable to its other bound. The basic ones follow after the next solve."""
    vertex = simplex.vertex
    change = vertex.sides[variable] * (simplex.uppers[variable] - simplex.lowers[variable])
    vertex.sides[variable] = -vertex.sides[variable]
    vertex.objective += change * vertex.reduced_costs[variable]
    add_variable(simplex, variable, 0.0, change)


@kernel
def count_work(simplex: Simplex) -> None:
    simplex.relaxation.search.engine.work += simplex.factor.steps // STEPS_PER_WORK
    simplex.factor.steps %= STEPS_PER_WORK
