"""Choosing the entering variable: the long-step ratio test, with Harris's tolerances (as in Koberstein 2005)."""

from prs.native import Span, kernel
from prs.propagate.engine import NONE
from prs.strategies.lp.simplex.sparse import nonzeros_of
from prs.strategies.lp.simplex.state import DUAL_TOLERANCE, PRIMAL_TOLERANCE, Breakpoint, Simplex, flip, is_movable

LEAST_SLOPE = 1e-8
STABLE_SHARE = 0.05  # of the steepest slope that a shorter step would have had
NO_STEP = 1e100


@kernel
def list_breakpoints(simplex: Simplex, direction: float) -> int:
    """For the variables that can move the leaving one in that direction. Returns how many."""
    vertex, breakpoints, count = simplex.vertex, simplex.breakpoints[:], 0
    for element in nonzeros_of(simplex.tableau_row):
        point, side = breakpoints[count], vertex.sides[element.index]
        point.variable, point.slope = element.index, -direction * side * element.value
        point.cost = max(0.0, side * vertex.reduced_costs[element.index])
        count += (point.slope > LEAST_SLOPE) & is_movable(vertex, element.index)
    simplex.factor.steps += 3 * simplex.tableau_row.count
    return count


@kernel
def longest_step(breakpoints: Span[Breakpoint]) -> float:
    """That takes no reduced cost further below 0 than the tolerance."""
    step = NO_STEP
    for point in breakpoints:
        if step * point.slope > point.cost + DUAL_TOLERANCE:
            step = (point.cost + DUAL_TOLERANCE) / point.slope
    return step


@kernel
def bring_forward(simplex: Simplex, first: int, end: int, stretch: float) -> tuple[int, float]:
    """Put first those that a multiple of the longest step passes. Returns their end, and how far their flips go."""
    breakpoints, reach = simplex.breakpoints[:], 0.0
    step = stretch * longest_step(breakpoints[first:end])
    simplex.factor.steps += 20 + 3 * (end - first)
    for point in breakpoints[first:end]:
        if not point.cost > step * point.slope:
            reach += point.slope * (simplex.uppers[point.variable] - simplex.lowers[point.variable])
            other = breakpoints[first]
            point.cost, other.cost = other.cost, point.cost
            point.slope, other.slope = other.slope, point.slope
            point.variable, other.variable = other.variable, point.variable
            first += 1
    return first, reach


@kernel
def shortlist(simplex: Simplex, count: int, violation: float) -> int:
    """A few coarse passes find enough breakpoints to end the violation. Returns how many, or 0 if all are too few."""
    end = 0
    while end < count:
        end, reach = bring_forward(simplex, end, count, 4.0)
        violation -= reach
        if violation <= PRIMAL_TOLERANCE:
            return end
    return 0


@kernel
def choose_entering(simplex: Simplex, direction: float, violation: float) -> tuple[int, float]:
    """Flips those that it passes. Returns the variable or NONE, and its element in the tableau's row."""
    count = shortlist(simplex, list_breakpoints(simplex, direction), violation)
    breakpoints, first, chosen, flips, steepest = simplex.breakpoints[:], 0, NONE, 0, 0.0
    while first < count and violation > 0:
        end, reach = bring_forward(simplex, first, count, 1.0 + 1e-12)
        best = first
        for place in range(first + 1, end):
            best = place if breakpoints[place].slope > breakpoints[best].slope else best
        steepest = max(steepest, min(1.0, breakpoints[best].slope))
        if breakpoints[best].slope >= STABLE_SHARE * steepest:
            chosen, flips = best, first
        first, violation = end, violation - reach - PRIMAL_TOLERANCE
    if chosen == NONE:
        return NONE, 0.0
    for point in breakpoints[:flips]:
        flip(simplex, point.variable)
    entering = breakpoints[chosen].variable
    return entering, -direction * simplex.vertex.sides[entering] * breakpoints[chosen].slope
