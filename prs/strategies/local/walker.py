"""A complete assignment, with what flipping each variable would gain.

A row's penalty is its shortfall in units of its average coefficient, times a weight that grows while it is violated.
"""

from prs.native import Int8, Int32, Ref, Span, Struct, Vector, inline, kernel
from prs.propagate.engine import UNASSIGNED, Engine
from prs.propagate.matrix import Matrix, column_of, terms_of
from prs.strategies.goal import Goal, is_true_in

ABSENT = -1
# Rounding errors in the scores stay far below this.
LEAST_GAIN = 1e-6


class WalkRow(Struct):
    slack: int
    largest: int
    weight: float
    unit: float  # one step of weight
    place: Int32  # among the violated rows


class WalkVariable(Struct):
    score: float  # how much flipping it lowers the penalties
    saving: float  # and the cost, in average coefficients
    cost_change: int
    flipped_at: int
    place: Int32  # among the costly variables
    is_listed: bool
    is_frozen: bool


class Walker(Struct):
    engine: Ref[Engine]
    goal: Ref[Goal]
    matrix: Ref[Matrix]
    values: Vector[Int8]
    rows: Vector[WalkRow]
    variables: Vector[WalkVariable]
    violated: Vector[Int32]
    heavy: Vector[Int32]  # rows with more than one step of weight
    promising: Vector[Int32]  # every variable with a gain, among others that have lost theirs
    costly: Vector[Int32]
    cost: int
    cost_weight: float
    cost_step: float
    step: int
    minima: int
    smoothing_interval: int  # in local minima; 0 for never

    own_best: int  # the least cost of a solution on this walk
    best: Vector[Int8]  # a solution, or else the fewest violations
    best_violations: int
    best_step: int
    unsaved: Vector[Int32]  # flips since `best` was last brought up to date


@inline
def gain_of(walker: Walker, variable: int) -> float:
    return walker.variables[variable].score + walker.cost_weight * walker.variables[variable].saving


@inline
def offer(walker: Walker, variable: int) -> None:
    state = walker.variables[variable]
    if not state.is_listed and gain_of(walker, variable) > LEAST_GAIN and not state.is_frozen:
        state.is_listed = True
        walker.promising.push(variable)


@inline
def relief(slack: int, coefficient: int, is_true: bool) -> int:
    """How much flipping one literal lowers a row's shortfall."""
    return min(0, slack + (-coefficient if is_true else coefficient)) - min(0, slack)


@kernel
def add_weight(walker: Walker, index: int, amount: float) -> None:
    row, terms = walker.rows[index], terms_of(walker.matrix, index)
    row.weight += amount
    if row.slack < row.largest:
        for term in terms:
            is_true = is_true_in(walker.values, term.literal)
            walker.variables[term.literal >> 1].score += amount * relief(row.slack, term.coefficient, is_true)
            offer(walker, term.literal >> 1)
        walker.engine.work += 1 + (len(terms) >> 1)


@inline
def note_violation(walker: Walker, index: int) -> None:
    row = walker.rows[index]
    if row.slack < 0 and row.place == ABSENT:
        row.place = len(walker.violated)
        walker.violated.push(index)
    elif row.slack >= 0 and row.place != ABSENT:
        last = walker.violated.pop()
        if last != index:
            walker.violated[row.place], walker.rows[last].place = last, row.place
        row.place = ABSENT


@inline
def shift_slack(walker: Walker, index: int, change: int) -> None:
    row = walker.rows[index]
    old, new = row.slack, row.slack + change
    row.slack = new
    if min(old, new) >= row.largest:
        return
    terms, weight = terms_of(walker.matrix, index), row.weight
    for term in terms:
        is_true = is_true_in(walker.values, term.literal)
        difference = relief(new, term.coefficient, is_true) - relief(old, term.coefficient, is_true)
        if difference != 0:
            walker.variables[term.literal >> 1].score += weight * difference
            offer(walker, term.literal >> 1)
    walker.engine.work += 1 + (len(terms) >> 1)
    note_violation(walker, index)


@inline
def note_costliness(walker: Walker, variable: int) -> None:
    state = walker.variables[variable]
    if state.cost_change < 0 and not state.is_frozen:
        state.place = len(walker.costly)
        walker.costly.push(variable)
    elif state.place != ABSENT:
        last = walker.costly.pop()
        if last != variable:
            walker.costly[state.place], walker.variables[last].place = last, state.place
        state.place = ABSENT


@kernel
def flip(walker: Walker, variable: int) -> None:
    state = walker.variables[variable]
    score, literal = state.score, 2 * variable + walker.values[variable]
    walker.values[variable] ^= 1
    for gained in column_of(walker.matrix, literal):
        shift_slack(walker, gained.row, gained.coefficient)
    for lost in column_of(walker.matrix, literal ^ 1):
        shift_slack(walker, lost.row, -lost.coefficient)
    walker.cost += state.cost_change
    state.score, state.saving, state.cost_change = -score, -state.saving, -state.cost_change
    walker.step += 1
    state.flipped_at = walker.step
    note_costliness(walker, variable)
    offer(walker, variable)
    walker.engine.work += 4 + (
        (len(column_of(walker.matrix, literal)) + len(column_of(walker.matrix, literal ^ 1))) >> 1
    )


@kernel
def start_variables(walker: Walker, values: Span[Int8]) -> None:
    engine, count = walker.engine, walker.matrix.variable_count
    walker.values.resize(count)
    walker.variables.clear()
    walker.variables.resize(count)
    for variable in range(count):
        state, fixed = walker.variables[variable], engine.values[2 * variable]
        state.is_frozen, state.place = fixed != UNASSIGNED, ABSENT
        walker.values[variable] = fixed > 0 if state.is_frozen else values[variable]
    walker.costly.clear()
    walker.cost, total = 0, 0.0
    for term in walker.goal.terms:
        total += term.coefficient
    for term in walker.goal.terms:
        state, is_true = walker.variables[term.literal >> 1], is_true_in(walker.values, term.literal)
        walker.cost += term.coefficient * is_true
        state.cost_change = -term.coefficient if is_true else term.coefficient
        state.saving = -state.cost_change * (len(walker.goal.terms) / total)
        note_costliness(walker, term.literal >> 1)


@kernel
def start_rows(walker: Walker) -> None:
    matrix = walker.matrix
    walker.rows.resize(len(matrix.rows))
    walker.violated.clear()
    walker.heavy.clear()
    walker.promising.clear()
    for index in range(len(matrix.rows)):
        row, terms = walker.rows[index], terms_of(matrix, index)
        row.slack, row.largest, row.place = -matrix.rows[index].degree, terms[0].coefficient, ABSENT
        row.weight, row.unit = 0.0, len(terms) / matrix.rows[index].total
        for term in terms:
            row.slack += term.coefficient * is_true_in(walker.values, term.literal)
        note_violation(walker, index)
        add_weight(walker, index, row.unit)
    walker.engine.work += len(matrix.rows) + (len(matrix.terms) >> 1)
