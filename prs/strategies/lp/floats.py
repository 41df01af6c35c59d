"""The relaxation as arrays of floats, for the methods that work beside HiGHS, and what such a method comes up with."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy

from prs.propagate.engine import FALSE, TRUE
from prs.strategies.lp.pdhg import Pdhg, dual_objective, iterate, list_violations, prepare, price, restart
from prs.strategies.lp.relaxation import Changes, Relaxation, count_terms, list_costs, list_rows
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


def store_duals(relaxation: Relaxation, rows: Array, duals: Array, bound: float) -> None:
    store(relaxation.active, rows)
    store(relaxation.duals, duals)
    relaxation.objective = bound


class FloatRows:
    """A copy of some rows, scaled as for HiGHS, term by term."""

    def __init__(self, relaxation: Relaxation, rows: Array) -> None:
        listed = Changes()
        list_rows(relaxation.matrix, rows, listed)
        self.lowers, self.uppers, self.starts = map(array_of, (listed.lowers, listed.uppers, listed.starts))
        self.columns, self.coefficients = array_of(listed.columns), array_of(listed.coefficients)
        self.term_rows = numpy.repeat(numpy.arange(len(rows)), numpy.diff(self.starts, append=len(self.columns)))
        relaxation.search.engine.work += 5000 + len(self.columns)

    def sums(self, terms: Array) -> Array:
        """By row, of a number for each term."""
        return numpy.bincount(self.term_rows, terms, len(self.starts))


class FloatLp:
    """An estimate, and the first-order method set to go on from there. That takes its memory when it first moves."""

    def __init__(self, relaxation: Relaxation, estimate: Estimate) -> None:
        self.relaxation, self.engine = relaxation, relaxation.search.engine
        method = self.method = Pdhg(matrix=relaxation.matrix, looks_ahead=self.engine.miss_work > 3)
        list_costs(relaxation, method.costs)
        count = len(method.costs)
        for vector in (method.lowers, method.uppers, method.reduced_costs):
            vector.resize(count)
        store(method.rows, estimate.rows)
        store(method.primal.results, estimate.values)
        store(method.dual.results, estimate.duals)
        self.rows = array_of(method.rows)
        self.costs, self.lowers, self.uppers = map(array_of, (method.costs, method.lowers, method.uppers))
        self.values, self.duals = array_of(method.primal.results), array_of(method.dual.results)
        visits = count_terms(relaxation.matrix, method.rows) + count + 3 * len(self.rows)
        self.pass_work = 100 + visits * (8 + self.engine.far_work + self.engine.miss_work) // 44  # of one iteration
        self.follow_root()
        paid = abs(self.costs[(self.costs != 0) & self.is_open])
        self.usual_cost = float(numpy.partition(paid, len(paid) // 2)[len(paid) // 2]) if len(paid) else 1.0
        method.weight = estimate.weight or self.usual_cost
        self.engine.work += 20_000 + 2 * self.pass_work

    def prepare(self) -> None:
        if len(self.method.reflected) < len(self.costs) or len(self.method.dual.points) < len(self.rows):
            prepare(self.method)
            self.engine.work += 2 * self.pass_work

    def follow_root(self) -> None:
        """Call at the root."""
        assigned = array_of(self.engine.values)[: 2 * len(self.costs) : 2]
        self.lowers[:], self.uppers[:] = assigned == TRUE, assigned != FALSE
        self.is_open = self.lowers < self.uppers

    def iterate(self, count: int) -> Iterator[None]:
        self.prepare()
        while count > 0:
            piece = min(count, 1 + SLICE // self.pass_work)
            iterate(self.method, piece)
            self.engine.work += 1000 + piece * self.pass_work
            count -= piece
            yield

    def change_costs(self, costs: Array) -> None:
        self.prepare()
        self.costs[:] = costs
        restart(self.method, False)

    def reduced_costs(self) -> Array:
        price(self.method, self.method.dual.results)
        self.engine.work += 2000 + self.pass_work // 2
        return array_of(self.method.reduced_costs)

    def violations(self, values: Array) -> Array:
        values, violations = numpy.array(values, float), numpy.empty(len(self.rows))
        list_violations(self.method, values, violations)  # type: ignore[arg-type]
        self.engine.work += 2000 + self.pass_work
        return violations

    def as_goal(self, objective: float) -> float:
        return float(objective * self.relaxation.goal_scale + self.relaxation.goal_constant)

    def estimate(self) -> Estimate:
        self.reduced_costs()
        bound = self.as_goal(dual_objective(self.method))
        return Estimate(self.rows, self.duals.copy(), self.values.copy(), bound, self.method.weight)
