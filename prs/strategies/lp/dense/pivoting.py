"""One exchange: the leaving variable's line of the tableau, and the update of the inverse, costs and weights."""

from prs.native import copy_items, kernel
from prs.strategies.lp.dense.basis import (
    OUTSIDE,
    TINY,
    Basis,
    add_scaled,
    begin_move,
    clear,
    compute_rates,
    elements_of,
    finish_move,
    line_of,
    push_variable,
    spread,
)

# The weights only ever estimate upwards, so they are let down again.
WEIGHT_DECAY = 0.98


@kernel
def compute_slopes(basis: Basis, leaving: int) -> None:
    line, visited = basis.pivot_line[: len(basis.tight_rows)], len(basis.slopes)
    clear(basis.slopes)
    if leaving < basis.column_count:
        copy_items(line, line_of(basis, basis.variables[leaving].place))
    else:
        clear(line)
        for element in elements_of(basis, leaving):
            basis.slopes[element.index] = element.value
            if basis.variables[element.index].place != OUTSIDE:
                add_scaled(line, line_of(basis, basis.variables[element.index].place), element.value)
                visited += len(line) >> 1
    for place in range(len(line)):
        if abs(line[place]) > TINY:
            spread(basis.slopes, elements_of(basis, basis.tight_rows[place]), -line[place])
            visited += len(elements_of(basis, basis.tight_rows[place]))
        else:
            line[place] = 0.0
    basis.relaxation.search.engine.work += visited >> 3


@kernel
def update_reduced_costs(basis: Basis, leaving: int, entering: int, slope: float) -> None:
    step = basis.variables[entering].reduced_cost / slope
    for column in range(basis.column_count):
        if basis.variables[column].place == OUTSIDE:
            basis.variables[column].reduced_cost -= step * basis.slopes[column]
    for place in range(len(basis.tight_rows)):
        basis.variables[basis.tight_rows[place]].reduced_cost -= step * basis.pivot_line[place]
    basis.variables[entering].reduced_cost, basis.variables[leaving].reduced_cost = 0.0, step


@kernel
def update_weights(basis: Basis, leaving: int, entering: int, slope: float) -> None:
    """Devex (Harris 1973), from the true length of the leaving line."""
    weight = 1.0 if leaving >= basis.column_count else 0.0
    for rate in basis.pivot_line[: len(basis.tight_rows)]:
        weight += rate * rate
    weight /= slope * slope
    for place in range(len(basis.basic_columns)):
        state, rate = basis.variables[basis.basic_columns[place]], basis.column_rates[place]
        state.weight = max(WEIGHT_DECAY * state.weight, rate * rate * weight, 1e-3)
    for row in range(basis.column_count, len(basis.variables)):
        state, rate = basis.variables[row], basis.rates[row]
        state.weight = max(WEIGHT_DECAY * state.weight, rate * rate * weight, 1.0)
    basis.variables[entering].weight = weight


@kernel
def update_lines(basis: Basis, tight: int, slope: float) -> None:
    """Substitute the entering variable in each line. A leaving row takes the place `tight`."""
    size, visited = len(basis.tight_rows), 0
    for place in range(size):
        factor = basis.column_rates[place] / slope if abs(basis.column_rates[place]) > TINY else 0.0
        if factor != 0.0:
            add_scaled(line_of(basis, place), basis.pivot_line, -factor)
            visited += size
        if tight != OUTSIDE:
            basis.inverse[place * basis.capacity + tight] = factor
    basis.relaxation.search.engine.work += visited >> 4


@kernel
def shrink_core(basis: Basis, place: int, tight: int) -> None:
    last = len(basis.tight_rows) - 1
    copy_items(line_of(basis, place), line_of(basis, last))
    for other in range(last):
        basis.inverse[other * basis.capacity + tight] = basis.inverse[other * basis.capacity + last]
    basis.basic_columns[place], basis.tight_rows[tight] = basis.basic_columns[last], basis.tight_rows[last]
    basis.variables[basis.basic_columns.pop()].place, basis.variables[basis.tight_rows.pop()].place = place, tight


@kernel
def update_core(basis: Basis, leaving: int, entering: int, slope: float) -> None:
    size, columns = len(basis.tight_rows), basis.column_count
    old_line, old_tight = basis.variables[leaving].place, basis.variables[entering].place
    tight = OUTSIDE if leaving < columns else size if entering < columns else old_tight
    place = OUTSIDE if entering >= columns else size if leaving >= columns else old_line
    update_lines(basis, tight, slope)
    if place != OUTSIDE:
        for other in range(size):
            basis.inverse[place * basis.capacity + other] = -basis.pivot_line[other] / slope
    if place == size:
        basis.inverse[size * basis.capacity + size] = 1 / slope
        basis.basic_columns.push(entering)
        basis.tight_rows.push(leaving)
    elif place != OUTSIDE:
        basis.basic_columns[place] = entering
    elif tight != OUTSIDE:
        basis.tight_rows[tight] = leaving
    else:
        shrink_core(basis, old_line, old_tight)
    basis.variables[leaving].place, basis.variables[entering].place = tight, place


@kernel
def exchange(basis: Basis, leaving: int, entering: int, bound: float) -> None:
    """Move the entering variable until the leaving one reaches that bound, and swap their roles."""
    state, is_column = basis.variables[entering], entering < basis.column_count
    slope = basis.slopes[entering] if is_column else basis.pivot_line[state.place]
    length = (bound - basis.variables[leaving].value) / slope
    begin_move(basis)
    push_variable(basis, entering, 1.0)
    compute_rates(basis)
    finish_move(basis, length)
    state.value += length
    basis.variables[leaving].value = bound
    basis.objective += state.reduced_cost * length
    update_reduced_costs(basis, leaving, entering, slope)
    update_weights(basis, leaving, entering, slope)
    update_core(basis, leaving, entering, slope)
    basis.pivots += 1
    basis.relaxation.search.engine.work += 20 + (len(basis.variables) >> 1)
