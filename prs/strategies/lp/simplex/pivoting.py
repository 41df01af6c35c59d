"""One iteration of the dual simplex method, with dual steepest-edge pricing (Forrest and Goldfarb 1992)."""

from prs.native import Int32, Span, kernel
from prs.propagate.engine import NONE, UNASSIGNED
from prs.strategies.lp.relaxation import FAILED, INFEASIBLE, UNFINISHED
from prs.strategies.lp.simplex.backwards import solve_backwards
from prs.strategies.lp.simplex.forwards import clear_rates, rates_at, solve_forwards
from prs.strategies.lp.simplex.pricing import compute_tableau_row
from prs.strategies.lp.simplex.ratios import choose_entering
from prs.strategies.lp.simplex.sparse import add_at, nonzeros_of
from prs.strategies.lp.simplex.state import (
    BASIC,
    HIGH,
    LOW,
    PRIMAL_TOLERANCE,
    Simplex,
    add_variable,
    bound_at,
    set_bounds,
    suspect,
    violation_of,
)
from prs.strategies.lp.simplex.updating import update_factor

LEAST_WEIGHT = 1e-4
MOST_WEIGHT = 1e30
MOST_WEIGHING_STEPS = 200_000_000
MOST_DISAGREEMENT = 1e-6  # between the pivot as the row has it and as the column has it


@kernel
def choose_leaving(simplex: Simplex) -> int:
    """Returns its rank, or NONE if all are within their bounds."""
    basics, suspects = simplex.vertex.basics[:], simplex.suspects[: simplex.suspect_count]
    best, best_score, kept = NONE, 0.0, 0
    for rank in suspects:
        basic, violation = basics[rank], violation_of(basics[rank])
        basic.is_suspect = violation > PRIMAL_TOLERANCE
        suspects[kept] = rank
        kept += basic.is_suspect
        if violation * violation * basic.is_suspect > best_score * basic.weight:
            best, best_score = rank, violation * violation / basic.weight
    simplex.suspect_count = kept
    simplex.factor.steps += 3 * len(suspects)
    return best


@kernel
def compute_inverse_row(simplex: Simplex, rank: int) -> float:
    """Returns its squared length."""
    add_at(simplex.factor.work, rank, 1.0)
    solve_backwards(simplex.factor, simplex.inverse_row, rank)
    weight = 0.0
    for element in nonzeros_of(simplex.inverse_row):
        weight += element.value * element.value
    simplex.factor.steps += 3 * simplex.inverse_row.count
    return min(MOST_WEIGHT, weight)


@kernel
def compute_weights(simplex: Simplex) -> None:
    """Call after `refresh`. Their updates carry any error along, so they are worth starting right."""
    for rank in range(simplex.factor.size - 1, -1, -1):
        if simplex.factor.steps > MOST_WEIGHING_STEPS:
            break
        simplex.vertex.basics[rank].weight = max(LEAST_WEIGHT, compute_inverse_row(simplex, rank))


@kernel
def update_basics(simplex: Simplex, reached: Span[Int32], length: float, pivot: float, weight: float) -> None:
    basics, all_rates, inverse = simplex.vertex.basics[:], simplex.factor.rates[:], 1 / pivot
    suspects, count = simplex.suspects[:], simplex.suspect_count
    for rank in reached:
        basic, rates = basics[rank], all_rates[rank]
        ratio = rates.entering * inverse
        basic.weight = min(MOST_WEIGHT, max(LEAST_WEIGHT, basic.weight + ratio * (ratio * weight - 2 * rates.edge)))
        basic.value -= rates.flips + length * rates.entering
        count = suspect(suspects, count, basic, rank)
        clear_rates(rates)
    simplex.suspect_count = count
    simplex.factor.steps += 5 * len(reached)


@kernel
def update_reduced_costs(simplex: Simplex, leaving: int, entering: int, pivot: float) -> None:
    reduced_costs = simplex.vertex.reduced_costs[:]
    step = reduced_costs[entering] / pivot if reduced_costs[entering] * simplex.vertex.sides[entering] > 0 else 0.0
    for element in nonzeros_of(simplex.tableau_row):
        reduced_costs[element.index] -= step * element.value
    reduced_costs[entering], reduced_costs[leaving] = 0.0, -step
    simplex.factor.steps += simplex.tableau_row.count


@kernel
def exchange(simplex: Simplex, rank: int, entering: int, side: int, reached: Span[Int32]) -> None:
    """Move the entering variable until the one of that rank is at that side, and swap their roles."""
    vertex, old, rates = simplex.vertex, simplex.vertex.basics[rank], simplex.factor.rates[rank]
    leaving, pivot, weight = old.variable, rates.entering, old.weight
    length = (old.value - rates.flips - (old.lower if side == LOW else old.upper)) / pivot
    update_basics(simplex, reached, length, pivot, weight)
    vertex.objective += vertex.reduced_costs[entering] * length
    update_reduced_costs(simplex, leaving, entering, pivot)
    update_factor(simplex.factor, rank, pivot)
    old.variable, old.value = NONE, old.lower
    new = vertex.basics.push_new()
    new.variable, new.is_suspect = entering, False
    new.weight = min(MOST_WEIGHT, max(LEAST_WEIGHT, weight / (pivot * pivot)))
    new.value = bound_at(simplex, entering, vertex.sides[entering]) + length
    set_bounds(simplex, new)
    simplex.suspect_count = suspect(simplex.suspects, simplex.suspect_count, new, len(vertex.basics) - 1)
    vertex.sides[leaving] = side if vertex.fixed[leaving] == UNASSIGNED else -vertex.fixed[leaving]
    vertex.sides[entering] = BASIC


@kernel
def report_inverse_row(simplex: Simplex, sign: float) -> None:
    """As the duals of the relaxation, or as its ray."""
    duals = simplex.relaxation.duals[:]
    for row in range(len(duals)):
        duals[row] = 0.0
    for element in nonzeros_of(simplex.inverse_row):
        duals[simplex.factor.row_of_rank[element.index]] = sign * element.value


@kernel
def pivot_on(simplex: Simplex, rank: int) -> int:
    """UNFINISHED if it went well. After FAILED, call `refresh`."""
    factor, basic = simplex.factor, simplex.vertex.basics[rank]
    side = LOW if basic.value < basic.lower else HIGH
    basic.weight = compute_inverse_row(simplex, rank)
    compute_tableau_row(simplex)
    entering, slope = choose_entering(simplex, float(side), violation_of(basic))
    if entering == NONE:
        report_inverse_row(simplex, -float(side))
        return INFEASIBLE
    add_variable(simplex, entering, 1.0, 0.0)
    for element in nonzeros_of(simplex.inverse_row):
        rates_at(factor, element.index).edge = element.value
    reached = solve_forwards(factor, True)
    error = abs(factor.rates[rank].entering - slope)
    if not error < abs(slope) * (MOST_DISAGREEMENT if len(factor.replaced) > 0 else 0.01):
        for each in reached:
            clear_rates(factor.rates[each])
        return FAILED
    exchange(simplex, rank, entering, side, reached)
    simplex.pivots += 1
    simplex.vertex.age += 1
    factor.steps += 200 + len(factor.work.marks)
    return UNFINISHED
