"""The bounded dual simplex method on sparse factors (Koberstein 2005; Huangfu and Hall 2018).

It only proposes duals and rays, which are then summed exactly. So numerical trouble costs time, never an answer.
"""

from prs.native import entry, inline, kernel
from prs.propagate.engine import NONE
from prs.strategies.lp.relaxation import (
    FAILED,
    INCOMPLETE,
    INFEASIBLE,
    OPTIMAL,
    TOO_COSTLY,
    UNFINISHED,
    activate_violated,
    cutoff_of,
)
from prs.strategies.lp.simplex.factor import MOST_UPDATES, Factor
from prs.strategies.lp.simplex.loading import load_rows
from prs.strategies.lp.simplex.pivoting import choose_leaving, pivot_on, report_inverse_row
from prs.strategies.lp.simplex.pricing import shed_fixed_columns
from prs.strategies.lp.simplex.refreshing import compute_duals, follow_trail, perturb_all, refactorise, refresh
from prs.strategies.lp.simplex.state import BASIC, HIGH, LOW, STEPS_PER_WORK, Simplex, count_work, is_movable

USUAL_UPDATES = 100  # the rest of the room is for trials, whose updates are taken back
MOST_STEPS = 3_000_000 * STEPS_PER_WORK  # of one call
MOST_TROUBLES = 3
MOST_AGE = 200  # pivots, after which the perturbations that have piled up are dropped
CUTOFF_MARGIN = 2e-5  # for what the perturbation adds to the objective


@inline
def is_worn(factor: Factor, is_trial: bool) -> bool:
    """Whether the updates have slowed the solves by as much as it takes to factorise."""
    if is_trial:
        return len(factor.replaced) >= MOST_UPDATES
    return len(factor.replaced) >= USUAL_UPDATES or factor.update_steps > 2 * factor.building_steps


@kernel
def start_over(simplex: Simplex) -> None:
    """With all logicals basic."""
    vertex = simplex.vertex
    vertex.basics.clear()
    for variable in range(len(vertex.sides)):
        simplex.weights[variable] = 1.0
        if variable >= simplex.column_count:
            vertex.sides[variable] = BASIC
        elif vertex.sides[variable] == BASIC:
            vertex.sides[variable] = HIGH if vertex.fixed[variable] > 0 else LOW
    refresh(simplex)


@kernel
def iterate(simplex: Simplex, iteration_limit: int, is_trial: bool) -> int:
    cutoff, troubles = cutoff_of(simplex.relaxation) + CUTOFF_MARGIN, 0
    for _ in range(iteration_limit):
        if is_worn(simplex.factor, is_trial):
            refactorise(simplex, True)
        if simplex.vertex.objective > cutoff:
            return TOO_COSTLY
        rank = choose_leaving(simplex)
        if rank == NONE:
            return OPTIMAL
        outcome = pivot_on(simplex, rank)
        if outcome == FAILED:
            troubles += 1
            if troubles == MOST_TROUBLES:
                start_over(simplex)
                return FAILED
            refresh(simplex)
            perturb_all(simplex)
        elif outcome == INFEASIBLE or simplex.factor.steps > MOST_STEPS:
            return outcome
    return UNFINISHED


@kernel
def report_values(simplex: Simplex) -> None:
    vertex, values = simplex.vertex, simplex.relaxation.values[:]
    for column in range(simplex.column_count):
        values[column] = 1.0 * (vertex.sides[column] == HIGH)
    for basic in vertex.basics:
        if 0 <= basic.variable < simplex.column_count:
            values[basic.variable] = min(1.0, max(0.0, basic.value))
    simplex.factor.steps += simplex.column_count + len(vertex.basics)


@kernel
def report(simplex: Simplex, outcome: int, is_trial: bool) -> None:
    relaxation = simplex.relaxation
    objective = simplex.vertex.objective * relaxation.goal_scale + relaxation.goal_constant
    relaxation.objective = objective if abs(objective) < 1e30 else 0.0
    if outcome == TOO_COSTLY or (outcome == OPTIMAL and not is_trial):
        compute_duals(simplex)
        report_inverse_row(simplex, 1.0)
    if outcome == OPTIMAL and not is_trial:
        report_values(simplex)


@kernel
def add_violated_rows(simplex: Simplex) -> bool:
    relaxation = simplex.relaxation
    if len(relaxation.waiting) == 0 or activate_violated(relaxation, 200 + len(relaxation.active) // 2) == 0:
        return False
    load_rows(simplex)
    refresh(simplex)
    relaxation.duals.resize(len(relaxation.active))
    return True


@entry
def solve_simplex(simplex: Simplex, iteration_limit: int, is_trial: bool) -> int:
    """Solve under the engine's assignment, from the current basis. A trial gets no values, and duals only to prune."""
    assert len(simplex.relaxation.active) == simplex.factor.size
    simplex.relaxation.duals.resize(simplex.factor.size)
    if simplex.vertex.age > MOST_AGE and not is_trial and not simplex.is_interrupted:
        refresh(simplex)
    free_count = follow_trail(simplex)
    if not is_trial:
        shed_fixed_columns(simplex, free_count)
    perturb_all(simplex)
    outcome = iterate(simplex, iteration_limit, is_trial)
    simplex.is_interrupted = outcome == UNFINISHED and not is_trial
    report(simplex, outcome, is_trial)
    if outcome == OPTIMAL and not is_trial and add_violated_rows(simplex):
        outcome = INCOMPLETE
    count_work(simplex)
    return outcome


@kernel
def may_fix(simplex: Simplex) -> bool:
    """Whether the objective passes the limit, or would with some column at its other bound."""
    relaxation, vertex, largest = simplex.relaxation, simplex.vertex, 0.0
    for column in simplex.listed:
        largest = max(largest, abs(vertex.reduced_costs[column]) * is_movable(vertex, column))
    simplex.factor.steps += len(simplex.listed)
    return relaxation.objective + largest * relaxation.goal_scale > relaxation.goal.limit + 1e-4
