"""From floating-point duals to an exact sum of rows. Bad duals give a useless sum, never a wrong one."""

from prs.learn.division import slack_before
from prs.native import inline, kernel
from prs.problem.inequality import (
    AXIOM,
    DIVIDE,
    PREMISE,
    add_term,
    divide_up,
    record,
    record_addition,
    restart_from_nothing,
)
from prs.propagate.engine import NONE, TRUE, grow_inequality
from prs.propagate.matrix import add_row_multiple, proof_id_of
from prs.propagate.root import log_units
from prs.propagate.trail import current_level, position_of
from prs.strategies.lp.relaxation import INFINITY, Relaxation, scale_of

LARGEST_SUM = float(1 << 58)
NEGLIGIBLE = 1e-11


@inline
def row_for_dual(relaxation: Relaxation, place: int) -> int:
    """A negative dual belongs to the upper side of a range. NONE if there is no such side."""
    row, dual = relaxation.active[place], relaxation.duals[place]
    if not NEGLIGIBLE < abs(dual) < INFINITY:
        return NONE
    return row if dual > 0 else relaxation.matrix.rows[row].twin


@kernel
def weight_of_duals(relaxation: Relaxation) -> float:
    """How large the numbers in the sum can get."""
    matrix, weight = relaxation.matrix, 0.0
    for place in range(len(relaxation.active)):
        row = row_for_dual(relaxation, place)
        if row != NONE:
            weight += 2 * abs(relaxation.duals[place]) / scale_of(matrix, row) * matrix.rows[row].total
    return weight


@kernel
def add_rows_by_duals(relaxation: Relaxation, factor: float) -> bool:
    """Add to `combined`. False if every multiplier rounds to 0."""
    matrix, combined, engine = relaxation.matrix, relaxation.combined, relaxation.search.engine
    added = False
    for place in range(len(relaxation.active)):
        row = row_for_dual(relaxation, place)
        multiplier = 0 if row == NONE else int(abs(relaxation.duals[place]) * factor / scale_of(matrix, row) + 0.5)
        if multiplier > 0:
            add_row_multiple(combined, matrix, row, multiplier)
            record_addition(combined, PREMISE, proof_id_of(matrix, row), multiplier)
            engine.work += matrix.rows[row].end - matrix.rows[row].first
            added = True
    return added


@kernel
def begin_sum(relaxation: Relaxation) -> None:
    grow_inequality(relaxation.search.engine, relaxation.combined)
    restart_from_nothing(relaxation.combined)


@kernel
def goal_multiplier(relaxation: Relaxation) -> int:
    """As large as is safe, so that rounding the other multipliers loses least. 0 if even 1 is too large."""
    weight = 1 + relaxation.goal_scale * weight_of_duals(relaxation)
    for term in relaxation.goal.terms:
        weight += 2.0 * term.coefficient
    return int(LARGEST_SUM / weight)


@kernel
def combine_ray(relaxation: Relaxation) -> bool:
    """Farkas's certificate of infeasibility, in `combined`."""
    begin_sum(relaxation)
    weight = weight_of_duals(relaxation)
    return weight > 0 and add_rows_by_duals(relaxation, LARGEST_SUM / weight)


@kernel
def combine_with_limit(relaxation: Relaxation) -> bool:
    """The rows plus the limit on the goal, in `combined`. Its coefficients are the reduced costs."""
    goal, combined, multiplier = relaxation.goal, relaxation.combined, goal_multiplier(relaxation)
    if multiplier == 0:
        return False
    begin_sum(relaxation)
    combined.degree -= multiplier * goal.limit
    for term in goal.terms:
        add_term(combined, -multiplier * term.coefficient, term.literal)
    record_addition(combined, PREMISE, goal.limit_id, multiplier)
    relaxation.search.engine.work += len(goal.terms)
    add_rows_by_duals(relaxation, multiplier * relaxation.goal_scale)
    return True


@kernel
def subtract_goal(relaxation: Relaxation) -> int:
    """The rows less a multiple of the goal, in `combined`, with steps for the rows. Returns that multiple, or 0."""
    multiplier = goal_multiplier(relaxation)
    begin_sum(relaxation)
    if multiplier == 0 or not add_rows_by_duals(relaxation, multiplier * relaxation.goal_scale):
        return 0
    for term in relaxation.goal.terms:
        add_term(relaxation.combined, -multiplier * term.coefficient, term.literal)
    return multiplier


@kernel
def bound_at_level(relaxation: Relaxation, level: int) -> tuple[int, int]:
    """A lower bound on the goal under the trail up to that level, and the multiple that `combined` subtracts."""
    engine, multiplier = relaxation.search.engine, subtract_goal(relaxation)
    if multiplier == 0:
        return 0, 0
    end = engine.level_starts[level] if level < current_level(engine) else len(engine.trail)
    engine.work += len(relaxation.combined.terms)
    return divide_up(-slack_before(engine, relaxation.combined, end), multiplier), multiplier


@kernel
def derive_root_bound(relaxation: Relaxation) -> int:
    """Call at the root. Returns a lower bound on the goal, which the steps of `combined` prove if it is positive."""
    engine, combined, multiplier = relaxation.search.engine, relaxation.combined, subtract_goal(relaxation)
    if multiplier == 0:
        return 0
    log_units(engine)
    total = combined.degree
    for term in combined.terms:  # cancel what the rows have in excess of the goal
        if term.coefficient == 0:
            continue
        if engine.values[term.literal ^ 1] != TRUE:
            total -= term.coefficient
            record_addition(combined, AXIOM, term.literal ^ 1, term.coefficient)
        elif combined.recording:
            record_addition(combined, PREMISE, engine.unit_ids[position_of(engine, term.literal)], term.coefficient)
    record(combined, DIVIDE, multiplier)
    return divide_up(total, multiplier)
