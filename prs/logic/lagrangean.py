"""Lagrangean bounds (Hooker 2008, section 2.6). Floats only choose the multipliers; the bound is computed exactly.

Rows become penalties in the cost, and the least penalised cost is a bound for any multipliers that are not negative.
Subgradient steps look for good ones.
"""

from collections.abc import Callable
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from prs.options import Options
from prs.problem.answer import Answer, Status
from prs.problem.exact import Exact, at_least, sides_of
from prs.problem.packing import unpack_rows
from prs.problem.problem import Objective, Problem
from prs.problem.rows import Row
from prs.solve.limits import Limits
from prs.solve.minimising import minimise
from prs.solve.session import Session

Floats = NDArray[np.float64]

PRECISION = 40  # bits of the multipliers, and of the costs that the kept rows are solved under
SUBPROBLEM_CONFLICTS = 1000
LEAST_SHARE, MOST_SHARE = 0.01, 0.1  # of the newest subgradient in the average
LONGER, SHORTER, PATIENCE = 2, 0.6, 20  # the step grows after a gain, and shrinks after so many steps without
NEGLIGIBLE = 1e-9


def _dot(left: Floats, right: Floats) -> float:
    """Not `@`, which wakes threads that cost more than they save."""
    return float((left * right).sum())


def _allowed(direction: Floats, multipliers: Floats) -> Floats:
    """A multiplier at 0 cannot fall."""
    return np.where(multipliers > 0, direction, np.maximum(direction, 0))


def _share(average: Floats, newest: Floats) -> float:
    """The one that makes the new average shortest. That cancels what the steps would zigzag in."""
    change = newest - average
    return min(MOST_SHARE, max(LEAST_SHARE, -_dot(average, change) / (_dot(change, change) + 1e-30)))


class Dual:
    """The dualised inequalities and the cost as floats. Each inequality has length 1, and the largest cost is 1."""

    def __init__(self, variable_count: int, sides: list[Exact], cost: Exact) -> None:
        self.sides, self.variable_count = sides, variable_count
        self.scales = [max(side.terms)[0] for side in sides]
        self.cost_scale = max(cost.terms, default=(1, 0))[0]
        pairs = list(zip(sides, self.scales, strict=True))
        self.rows = np.repeat(np.arange(len(sides)), [len(side.terms) for side in sides])
        self.literals = np.array([literal for side in sides for _, literal in side.terms], dtype=np.intp)
        weights = np.array([weight / scale for side, scale in pairs for weight, _ in side.terms])
        self.lengths = np.sqrt(np.bincount(self.rows, weights**2, len(sides)))
        self.weights = weights / self.lengths[self.rows]
        self.degrees = np.array([side.degree / scale for side, scale in pairs]) / self.lengths
        self.costs = np.zeros(2 * variable_count)  # by literal
        for weight, literal in cost.terms:
            self.costs[literal] = weight / self.cost_scale

    def evaluate(self, multipliers: Floats, cheapest: Callable[[Floats], Floats]) -> tuple[float, Floats]:
        """The relaxation's value, and a subgradient."""
        costs = self.costs - np.bincount(self.literals, self.weights * multipliers[self.rows], len(self.costs))
        values = cheapest(costs[::2] - costs[1::2])
        truth = np.stack([values, 1 - values], axis=1).ravel()
        shortfall = self.degrees - np.bincount(self.rows, self.weights * truth[self.literals], len(self.sides))
        return _dot(self.costs, truth) + _dot(multipliers, shortfall), shortfall

    def ascend(self, cheapest: Callable[[Floats], Floats], steps: int, limits: Limits) -> Floats:
        """The best multipliers found. Each step starts from the best so far, along an average of the subgradients."""
        best = np.zeros(len(self.sides))
        best_value, best_subgradient = self.evaluate(best, cheapest)
        average, length, misses, ceiling = best_subgradient, 1.0, 0, self.costs.sum() + 1e-6
        for _ in range(steps):
            direction = _allowed(average, best)
            if _dot(direction, direction) < NEGLIGIBLE**2:  # steps that were too long have cancelled out
                average, direction, length = best_subgradient, _allowed(best_subgradient, best), length * SHORTER
            if length < NEGLIGIBLE or best_value > ceiling or not direction.any() or limits.are_reached():
                break
            trial = np.maximum(0, best + length * direction / _dot(direction, direction) ** 0.5)
            value, subgradient = self.evaluate(trial, cheapest)
            average = average + _share(direction, _allowed(subgradient, best)) * (subgradient - average)
            if value > best_value:
                best, best_value, best_subgradient, misses = trial, value, subgradient, 0
                length *= LONGER if _dot(subgradient, direction) >= 0 else 1
            elif (misses := misses + 1) % PATIENCE == 0:
                length *= SHORTER
        return best

    def penalised(self, cost: Exact, multipliers: Floats) -> tuple[Exact, int]:
        """The cost plus the penalties, times a factor. It is the sum of the terms minus the degree."""
        factor = max(self.scales, default=1) << PRECISION
        terms, constant = [(factor * weight, literal) for weight, literal in cost.terms], 0
        for side, scale, multiplier in zip(self.sides, self.scales, (multipliers / self.lengths).tolist(), strict=True):
            if multiplier > 0:
                whole = Fraction(multiplier) * factor * self.cost_scale // scale
                terms += [(-whole * weight, literal) for weight, literal in side.terms]
                constant += whole * side.degree
        return at_least(terms, -constant), factor


class Subproblem:
    """The rows that are kept. With none, each variable just takes its cheaper value."""

    def __init__(self, kept: Problem, limits: Limits) -> None:
        self.session = Session(kept, Options()) if len(kept.rows) else None
        self.limits = limits
        self.is_refuted = False

    def minimise(self, session: Session, objective: Objective) -> Answer:
        answer = minimise(session, objective, [], Limits(None, SUBPROBLEM_CONFLICTS, self.limits.are_reached))
        self.is_refuted |= answer.status is Status.UNSATISFIABLE
        return answer

    def cheapest(self, costs: Floats) -> Floats:
        """A good solution will do, since this only steers."""
        if self.session is not None and not self.is_refuted and costs.size:
            weights = np.rint(costs / max(np.abs(costs).max(), 1e-30) * 2**20).astype(int).tolist()
            objective = Objective([(weight, 2 * variable) for variable, weight in enumerate(weights)])
            if model := self.minimise(self.session, objective).model:
                return np.frombuffer(model, np.uint8).astype(float)
        return (costs < 0).astype(float)

    def proved_least(self, cost: Exact) -> int:
        """No solution has a smaller sum of those terms. Rounding the weights down keeps that true."""
        if self.session is None:
            return 0
        shift = max(0, cost.total.bit_length() - PRECISION)
        objective = Objective([(weight >> shift, literal) for weight, literal in cost.terms])
        return (self.minimise(self.session, objective).bound or 0) << shift


def lagrangean_cost_bound(problem: Problem, is_kept: Callable[[Row], bool], steps: int, limits: Limits) -> int | None:
    """No solution costs less. None if it shows that there is no solution. Without an objective, all cost 0."""
    kept, sides = Problem(problem.variable_count), []
    for row in unpack_rows(problem.rows):
        if is_kept(row):
            kept.rows.append(row)
        else:
            sides += [side.saturated() for side in sides_of(row) if side.degree > 0]
    if any(side.degree > side.total for side in sides):
        return None
    terms, constant = problem.objective or Objective([])
    cost = at_least(terms, -constant)
    dual, subproblem = Dual(problem.variable_count, sides, cost), Subproblem(kept, limits)
    penalised, factor = dual.penalised(cost, dual.ascend(subproblem.cheapest, steps, limits))
    least, unit = subproblem.proved_least(penalised) - penalised.degree, cost.common_divisor()
    bound = max(0, -(-least // (factor * unit)) * unit)
    return None if subproblem.is_refuted or bound > cost.total else bound - cost.degree
