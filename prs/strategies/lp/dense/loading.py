"""Loading the active rows, following the engine's assignment, and recovering from rounding errors."""

from prs.native import entry, inline, kernel
from prs.native.random import random_below
from prs.propagate.engine import FALSE, NONE, TRUE
from prs.propagate.matrix import terms_of
from prs.strategies.lp.dense.basis import (
    OUTSIDE,
    Basis,
    Variable,
    begin_move,
    compute_rates,
    elements_of,
    finish_move,
    is_basic,
    move_to,
)
from prs.strategies.lp.relaxation import scale_of

DUAL_TOLERANCE = 1e-9
LARGEST_DRIFT = 1e-7
PERTURBATION = 1e-7


@kernel
def load_row(basis: Basis, index: int) -> None:
    matrix, state = basis.relaxation.matrix, basis.variables.push_new()
    row, scale, constant = matrix.rows[index], scale_of(matrix, index), 0
    state.first = len(basis.elements)
    for term in terms_of(matrix, index):
        element = basis.elements.push_new()
        element.index = term.literal >> 1
        element.value = (-term.coefficient if term.literal & 1 else term.coefficient) / scale
        constant += term.coefficient * (term.literal & 1)
        basis.variables[element.index].end += 1
    state = basis.variables.last()
    state.end, state.cost, state.lower = len(basis.elements), 0.0, (row.degree - constant) / scale
    state.upper = (row.total - constant - (0 if row.twin == NONE else matrix.rows[row.twin].degree)) / scale


@kernel
def list_columns(basis: Basis) -> None:
    """Each column's `end` holds its length so far."""
    start = len(basis.elements)
    for state in basis.variables[: basis.column_count]:
        length = state.end
        state.first = state.end = start
        start += length
    basis.elements.resize(start)
    for row in range(basis.column_count, len(basis.variables)):
        for element in elements_of(basis, row):
            state = basis.variables[element.index]
            basis.elements[state.end].index, basis.elements[state.end].value = row, element.value
            state.end += 1


@kernel
def load_costs(basis: Basis) -> None:
    """Slightly different costs keep the method from stalling on ties."""
    relaxation = basis.relaxation
    for term in relaxation.goal.terms:
        cost = -term.coefficient if term.literal & 1 else term.coefficient
        basis.variables[term.literal >> 1].cost = cost / relaxation.goal_scale
    for state in basis.variables[: basis.column_count]:
        noise = PERTURBATION * (1 + abs(state.cost)) * (1 + random_below(relaxation.search.engine.random, 1000) / 1000)
        state.cost += noise
        basis.perturbation += noise


@entry
def load_basis(basis: Basis, capacity: int) -> None:
    basis.column_count, basis.capacity = len(basis.relaxation.values), capacity
    basis.variables.resize(basis.column_count)
    for row in basis.relaxation.active:
        load_row(basis, row)
    list_columns(basis)
    load_costs(basis)
    basis.inverse.resize(capacity * capacity)
    basis.pushes.resize(capacity)
    basis.column_rates.resize(capacity)
    basis.pivot_line.resize(capacity)
    basis.rates.resize(len(basis.variables))
    basis.slopes.resize(basis.column_count)
    start_over(basis)


@kernel
def start_over(basis: Basis) -> None:
    """With no tight row."""
    basis.basic_columns.clear()
    basis.tight_rows.clear()
    basis.objective = 0.0
    for state in basis.variables:
        state.place, state.value, state.weight, state.reduced_cost = OUTSIDE, 0.0, 1.0, state.cost


@inline
def proper_bound(state: Variable) -> float:
    if abs(state.reduced_cost) <= DUAL_TOLERANCE:
        return state.upper if state.value >= state.upper else state.lower
    return state.lower if state.reduced_cost > 0 else state.upper


@kernel
def follow_trail(basis: Basis) -> None:
    """Take the bounds from the engine, and put each nonbasic variable where its reduced cost wants it."""
    values = basis.relaxation.search.engine.values[:]
    begin_move(basis)
    for variable in range(len(basis.variables)):
        state = basis.variables[variable]
        if variable < basis.column_count:
            state.lower, state.upper = 1.0 * (values[2 * variable] == TRUE), 1.0 * (values[2 * variable] != FALSE)
        if not is_basic(basis, variable) and state.value != proper_bound(state):
            move_to(basis, variable, proper_bound(state))
    compute_rates(basis)
    finish_move(basis, 1.0)
    basis.relaxation.search.engine.work += len(basis.variables) >> 1


@kernel
def has_drifted(basis: Basis) -> bool:
    """Whether the values or the reduced costs no longer fit the rows."""
    for row in range(basis.column_count, len(basis.variables)):
        error = basis.variables[row].value
        for element in elements_of(basis, row):
            error -= element.value * basis.variables[element.index].value
        if not abs(error) < LARGEST_DRIFT:
            return True
    for column in basis.basic_columns:
        error = basis.variables[column].cost
        for element in elements_of(basis, column):
            error -= element.value * basis.variables[element.index].reduced_cost
        if not abs(error) < 100 * LARGEST_DRIFT:
            return True
    basis.relaxation.search.engine.work += len(basis.elements) >> 3
    return False
