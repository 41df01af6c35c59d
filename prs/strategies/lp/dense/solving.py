"""The dual simplex method, with the long-step ratio test and Harris's tolerances (as in Koberstein 2005)."""

from prs.native import entry, inline, kernel
from prs.propagate.engine import NONE
from prs.strategies.lp.dense.basis import OUTSIDE, Basis, begin_move, compute_rates, finish_move, move_to
from prs.strategies.lp.dense.loading import DUAL_TOLERANCE, follow_trail, has_drifted, start_over
from prs.strategies.lp.dense.pivoting import compute_slopes, exchange
from prs.strategies.lp.relaxation import FAILED, INFEASIBLE, OPTIMAL, TOO_COSTLY, UNFINISHED, cutoff_of

PRIMAL_TOLERANCE = 1e-7
LEAST_SLOPE = 1e-7
PIVOTS_BETWEEN_CHECKS = 200


@inline
def violation_of(basis: Basis, variable: int) -> float:
    state = basis.variables[variable]
    return max(state.lower - state.value, state.value - state.upper)


@kernel
def choose_leaving(basis: Basis) -> int:
    best, best_score = NONE, 0.0
    for index in range(basis.column_count - len(basis.basic_columns), len(basis.variables)):
        variable = index if index >= basis.column_count else basis.basic_columns[basis.column_count - 1 - index]
        violation = violation_of(basis, variable)
        if violation > PRIMAL_TOLERANCE and violation * violation > best_score * basis.variables[variable].weight:
            best, best_score = variable, violation * violation / basis.variables[variable].weight
    return best


@inline
def consider(basis: Basis, variable: int, slope: float) -> None:
    """A candidate can leave its bound in the direction that the slope asks for."""
    if abs(slope) > LEAST_SLOPE:
        state = basis.variables[variable]
        if state.value < state.upper if slope > 0 else state.value > state.lower:
            candidate = basis.candidates.push_new()
            candidate.index, candidate.value = variable, slope


@kernel
def list_candidates(basis: Basis, direction: float) -> None:
    basis.candidates.clear()
    for column in range(basis.column_count):
        if basis.variables[column].place == OUTSIDE:
            consider(basis, column, direction * basis.slopes[column])
    for place in range(len(basis.tight_rows)):
        consider(basis, basis.tight_rows[place], direction * basis.pivot_line[place])


@kernel
def gather_next_group(basis: Basis, first: int) -> int:
    """From `first` on, put in front the candidates whose reduced costs reach 0 next. Returns where they end."""
    candidates, step, end = basis.candidates[:], 1e100, first
    for candidate in candidates[first:]:
        room = basis.variables[candidate.index].reduced_cost / candidate.value
        step = min(step, max(room, 0.0) + DUAL_TOLERANCE / abs(candidate.value))
    for candidate in candidates[first:]:
        if not basis.variables[candidate.index].reduced_cost / candidate.value > step:
            other = candidates[end]
            candidate.index, other.index = other.index, candidate.index
            candidate.value, other.value = other.value, candidate.value
            end += 1
    basis.relaxation.search.engine.work += (len(candidates) - first) >> 2
    return end


@kernel
def flip_bounds(basis: Basis, count: int) -> None:
    if count > 0:
        begin_move(basis)
        for candidate in basis.candidates[:count]:
            state = basis.variables[candidate.index]
            move_to(basis, candidate.index, state.upper if candidate.value > 0 else state.lower)
        compute_rates(basis)
        finish_move(basis, 1.0)


@kernel
def choose_entering(basis: Basis, violation: float) -> int:
    """Candidates that can go all the way to their other bound do so. NONE if all together are not enough."""
    first = 0
    while first < len(basis.candidates):
        end, steepest = gather_next_group(basis, first), basis.candidates[first]
        for candidate in basis.candidates[first:end]:
            state = basis.variables[candidate.index]
            violation -= abs(candidate.value) * (state.upper - state.lower)
            if abs(candidate.value) > abs(steepest.value):
                steepest = candidate
        if violation <= PRIMAL_TOLERANCE:
            flip_bounds(basis, first)
            return steepest.index
        first = end
    return NONE


@kernel
def report_ray(basis: Basis, leaving: int, direction: float) -> None:
    duals = basis.relaxation.duals[:]
    for index in range(len(duals)):
        place = basis.variables[basis.column_count + index].place
        duals[index] = 0.0 if place == OUTSIDE else -direction * basis.pivot_line[place]
    if leaving >= basis.column_count:
        duals[leaving - basis.column_count] = direction


@kernel
def report_solution(basis: Basis) -> None:
    relaxation = basis.relaxation
    for index in range(len(relaxation.duals)):
        relaxation.duals[index] = basis.variables[basis.column_count + index].reduced_cost
    for column in range(basis.column_count):
        relaxation.values[column] = min(1.0, max(0.0, basis.variables[column].value))
    relaxation.objective = basis.objective * relaxation.goal_scale + relaxation.goal_constant


@kernel
def iterate(basis: Basis, cutoff: float) -> int:
    leaving = choose_leaving(basis)
    if basis.objective > cutoff:
        return TOO_COSTLY
    if leaving == NONE:
        return OPTIMAL
    if len(basis.tight_rows) == basis.capacity:
        return FAILED
    state = basis.variables[leaving]
    direction = 1.0 if state.value < state.lower else -1.0
    compute_slopes(basis, leaving)
    list_candidates(basis, direction)
    entering = choose_entering(basis, violation_of(basis, leaving))
    if entering == NONE:
        report_ray(basis, leaving, direction)
        return INFEASIBLE
    exchange(basis, leaving, entering, state.lower if direction > 0 else state.upper)
    return UNFINISHED


@entry
def solve_dense(basis: Basis, iteration_limit: int) -> int:
    """Solve under the engine's assignment, from the last basis. FAILED if the core outgrows its room."""
    relaxation, outcome = basis.relaxation, UNFINISHED
    relaxation.duals.resize(len(relaxation.active))
    if basis.pivots >= PIVOTS_BETWEEN_CHECKS:
        basis.pivots = 0
        if has_drifted(basis):
            start_over(basis)
    follow_trail(basis)
    while outcome == UNFINISHED and iteration_limit > 0:
        outcome = iterate(basis, cutoff_of(relaxation) + basis.perturbation)
        iteration_limit -= 1
    if outcome != INFEASIBLE:
        report_solution(basis)
    return outcome
