"""The relaxation as arrays of floats, for the methods that work beside HiGHS, and what such a method comes up with."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy

from prs.propagate.engine import FALSE, TRUE
from prs.strategies.lp.pdhg import Pdhg, iterate, price, restart
from prs.strategies.lp.relaxation import Relaxation, list_costs, list_rows
from prs.strategies.shares import SLICE

Array = Any
NEARLY_WHOLE = 0.02


def array_of(vector: Any) -> Array:
    return numpy.asarray(vector.view())


def store(vector: Any, numbers: Array) -> None:
    vector.resize(len(numbers))
    array_of(vector)[:] = numbers


def are_fractional(values: Array) -> Array:
    return abs(values - 0.5) < 0.5 - NEARLY_WHOLE


class Estimate(NamedTuple):
    """Of the root's solution. It may be rough."""

    rows: Array  # of the matrix
    duals: Array  # for each of those
    values: Array
    bound: float  # on the goal, by the duals
    weight: float = 0.0  # that the first-order method had, if it is from there


def estimate_of(relaxation: Relaxation) -> Estimate:
    """Its latest solution. The rows that wait have the dual 0."""
    rows = numpy.concatenate([array_of(relaxation.active), array_of(relaxation.waiting)])
    duals = numpy.zeros(len(rows))
    if len(relaxation.duals) <= len(relaxation.active):  # or else rows have left since, and the places have moved
        duals[: len(relaxation.duals)] = array_of(relaxation.duals)
    return Estimate(rows, duals, array_of(relaxation.values).copy(), relaxation.objective)


class FloatLp:
    """The rows of an estimate, scaled as for HiGHS, and the first-order method set to go on from there."""

    def __init__(self, relaxation: Relaxation, estimate: Estimate) -> None:
        self.relaxation, self.engine, self.rows = relaxation, relaxation.search.engine, estimate.rows
        method = self.method = Pdhg()
        list_rows(relaxation.matrix, estimate.rows, method.rows)
        method.rows.starts.push(len(method.rows.columns))
        list_costs(relaxation, method.costs)
        count = len(method.costs)
        for vector in (method.lowers, method.uppers, method.reduced_costs, method.reflected):
            vector.resize(count)
        self.costs, self.lowers, self.uppers = map(array_of, (method.costs, method.lowers, method.uppers))
        self.row_lowers, self.row_uppers = array_of(method.rows.lowers), array_of(method.rows.uppers)
        self.columns, self.coefficients = array_of(method.rows.columns), array_of(method.rows.coefficients)
        self.starts = array_of(method.rows.starts)
        self.term_rows = numpy.repeat(numpy.arange(len(self.rows)), numpy.diff(self.starts))
        self.pass_work = 100 + (len(self.columns) + 2 * (count + len(self.rows))) // 10  # of one iteration
        self.follow_root()
        sizes = abs(self.coefficients) * self.is_open[self.columns]
        self.start_side(method.primal, estimate.values, numpy.bincount(self.columns, sizes, count))
        self.start_side(method.dual, estimate.duals, numpy.bincount(self.term_rows, sizes, len(self.rows)))
        self.values, self.duals = array_of(method.primal.results), array_of(method.dual.results)
        paid = abs(self.costs[(self.costs != 0) & self.is_open])
        self.usual_cost = float(numpy.sort(paid)[len(paid) // 2]) if len(paid) else 1.0
        method.weight = estimate.weight or self.usual_cost
        self.engine.work += 20_000 + 20 * self.pass_work

    @staticmethod
    def start_side(side: Any, start: Array, norms: Array) -> None:
        for vector in (side.results, side.points, side.anchors):
            store(vector, start)
        store(side.norms, numpy.maximum(norms, 1e-6))

    def follow_root(self) -> None:
        """Call at the root."""
        assigned = array_of(self.engine.values)[: 2 * len(self.costs) : 2]
        self.lowers[:], self.uppers[:] = assigned == TRUE, assigned != FALSE
        self.is_open = self.lowers < self.uppers

    def iterate(self, count: int) -> Iterator[None]:
        while count > 0:
            piece = min(count, 1 + SLICE // self.pass_work)
            iterate(self.method, piece)
            self.engine.work += 1000 + piece * self.pass_work
            count -= piece
            yield

    def change_costs(self, costs: Array) -> None:
        self.costs[:] = costs
        restart(self.method, False)

    def reduced_costs(self) -> Array:
        price(self.method, self.method.dual.results)
        self.engine.work += 2000 + 2 * self.pass_work
        return array_of(self.method.reduced_costs)

    def activities(self, values: Array) -> Array:
        self.engine.work += 2000 + 4 * self.pass_work
        return numpy.bincount(self.term_rows, self.coefficients * values[self.columns], len(self.rows))

    def violations(self, values: Array) -> Array:
        activities = self.activities(values)
        return numpy.maximum(0, numpy.maximum(self.row_lowers - activities, activities - self.row_uppers))

    def as_goal(self, objective: float) -> float:
        return float(objective * self.relaxation.goal_scale + self.relaxation.goal_constant)

    def estimate(self) -> Estimate:
        reduced_costs, sides = self.reduced_costs(), numpy.where(self.duals < 0, self.row_uppers, self.row_lowers)
        least = numpy.minimum(reduced_costs * self.lowers, reduced_costs * self.uppers)
        bound = self.as_goal((self.duals * sides).sum() + least.sum())
        return Estimate(self.rows, self.duals.copy(), self.values.copy(), bound, self.method.weight)
