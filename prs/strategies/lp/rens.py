"""Looking for solutions among the variables of which the relaxation is least sure, with the others at its values.

With the fractional variables alone this is Berthold's RENS (2014). Those with the least reduced costs join them, ever
more while the search finishes, as in kernel search (Angelelli, Mansini and Speranza 2010). An integer that is written
in bits gets one variable in the smaller problem, which rounds it up or down.
"""

from collections.abc import Iterator

import numpy

from prs.propagate.engine import NONE
from prs.search.state import retreat
from prs.strategies.lp.first_order import FirstOrder
from prs.strategies.lp.floats import Array, FloatLp, are_fractional, array_of, store
from prs.strategies.lp.pump import Pump
from prs.strategies.lp.root import Root
from prs.strategies.neighbourhoods.restriction import Restriction, answer_to_beat, restricted_problem
from prs.strategies.neighbourhoods.subsearch import Subsearch
from prs.strategies.shares import SLICE, rens_share
from prs.strategies.strategy import SolvePart

LEAST_SIZE = 200  # in variables; a problem needs twice as many
FIRST_EFFORT, EFFORT_PER_TERM = 5 * SLICE, 200


class Rens:
    """Around the root's latest solution."""

    patience = 100  # in work for each term and variable

    def __init__(self, root: Root, solve_part: SolvePart) -> None:
        self.solve_part = solve_part
        self.root, self.incumbent, self.engine = root, root.incumbent, root.incumbent.engine
        self.random = numpy.random.default_rng(self.engine.options.seed)
        self.restriction = Restriction(engine=self.engine, goal=self.incumbent.goal)
        self.lp: FloatLp | None = None  # its values and duals choose the variables
        self.subsearch: Subsearch | None = None
        self.breadth = 1.0  # a factor on the size of the smaller problem
        self.is_broadest = False
        self.is_exhausted = False  # the broadest problem was solved, so the whole one is not much harder
        self.effort = FIRST_EFFORT  # that its solver may spend without a better solution
        self.spent = self.last_success = 0

    def is_suitable(self, open_count: int) -> bool:
        """Inside the optimal face more values are fractional than at a vertex, and the others are surer."""
        most_fractional = open_count // 3 if self.root.bounds else 2 * open_count // 3
        return self.root.guide is not None and not self.is_exhausted and self.root.fractional_count <= most_fractional

    def share(self) -> float:
        relaxation = self.root.relaxation
        open_count = len(relaxation.values) - len(self.engine.trail)
        if not self.engine.options.neighbourhoods or open_count < 2 * LEAST_SIZE or not self.is_suitable(open_count):
            return 0.0
        size = len(relaxation.matrix.terms) + len(relaxation.values)
        return rens_share(size * self.patience, self.last_success, self.spent)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        share = self.share()
        while self.engine.work < work_limit and 2 * self.share() > share:
            start, solution_count = self.engine.work, self.incumbent.solution_count
            if self.subsearch is not None:
                self.search(self.subsearch)
            elif self.lp is not None:
                self.restrict(self.lp)
            else:
                yield from self.find_point()
            self.spent += self.engine.work - start
            if self.incumbent.solution_count > solution_count:
                self.last_success = self.spent
                yield from self.root.reuse_duals()
            yield

    def find_point(self) -> Iterator[None]:
        assert self.root.guide is not None
        self.lp = FloatLp(self.root.relaxation, self.root.guide)
        yield

    def choose_variables(self, lp: FloatLp) -> Array:
        """The best solution is among those of the smaller problem, if that takes few more."""
        variables, is_fractional = numpy.flatnonzero(lp.is_open), are_fractional(lp.values)
        most = max(len(variables) // 2, is_fractional.sum())
        if (bits := self.root.bits) is not None:  # the lowest bit stands for its integer
            variables = variables[bits.places[variables] == 0]
        most = min(most, len(variables))
        size = min(most, int(self.breadth * (LEAST_SIZE + 3 * is_fractional.sum())))
        self.is_broadest = size == most
        doubts = (abs(lp.reduced_costs()) + 1e-6 * lp.usual_cost) * self.random.uniform(1, 1.5, len(lp.values))
        best = array_of(self.incumbent.search.phases.solution)[: len(lp.values)]
        if len(best) > 0 and (differs := best != lp.values.round()).sum() < size // 2:
            doubts[differs] = 0
        doubts[is_fractional] = -1
        if bits is not None:
            least = numpy.full(len(doubts), numpy.inf)
            numpy.minimum.at(least, bits.integers, doubts)
            doubts = least[bits.integers]
        return numpy.sort(variables[numpy.argpartition(doubts[variables], size - 1)[:size]]) if size else variables[:0]

    def restrict(self, lp: FloatLp) -> None:
        lp.follow_root()
        chosen, literals = self.choose_variables(lp), numpy.full(len(lp.values), NONE)
        literals[chosen] = 2 * numpy.arange(len(chosen))
        if self.root.bits is not None:
            literals = numpy.where(lp.is_open, self.root.bits.as_roundings(literals, lp.values, self.random), NONE)
        restriction = self.restriction
        restriction.matrix = lp.relaxation.matrix  # which the relaxation replaces when it first adds to it
        store(restriction.literals, literals)
        store(restriction.free, numpy.flatnonzero(literals != NONE))
        store(restriction.values, lp.values.round().clip(lp.lowers, lp.uppers))
        problem = restricted_problem(restriction, len(chosen), lp.relaxation.given_count)
        best = self.incumbent.search.phases.solution
        known = answer_to_beat(restriction, best, len(chosen), self.incumbent.goal_cost)
        effort = self.effort + EFFORT_PER_TERM * len(problem.rows.packed.literals)
        self.subsearch = Subsearch(restriction, problem, known, effort, self.solve_part)
        self.engine.work += 10 * lp.pass_work

    def search(self, subsearch: Subsearch) -> None:
        if subsearch.search(self.incumbent.goal_cost):
            self.replay()
        if subsearch.is_settled:
            self.subsearch, self.breadth = None, self.breadth * (1 if self.is_broadest else 2)
            self.lp = None if self.is_broadest else self.lp
            self.is_exhausted = self.is_broadest and self.root.bits is None
        elif subsearch.is_over:
            self.subsearch = self.lp = None
            self.breadth, self.effort = max(0.4, 0.7 * self.breadth), self.effort * 5 // 4

    def replay(self) -> None:
        self.incumbent.replay(self.restriction.values)
        retreat(self.incumbent.search, 0)


class PumpedRens(Rens):
    """Around the point that the pump reaches, for a relaxation whose solution has many fractional values."""

    patience = 1000

    def __init__(self, first_order: FirstOrder, solve_part: SolvePart) -> None:
        super().__init__(first_order.root, solve_part)
        self.first_order = first_order
        self.pump: Pump | None = None

    def is_suitable(self, open_count: int) -> bool:
        return self.first_order.centre is not None and self.first_order.is_worth_pumping()

    def find_point(self) -> Iterator[None]:
        assert self.first_order.centre is not None
        self.pump = self.pump or Pump(FloatLp(self.root.relaxation, self.first_order.centre), self.random)
        yield from self.pump.step()
        if self.pump.is_done:
            store(self.restriction.values, self.pump.lp.values.round())
            self.lp, self.pump = self.pump.lp if self.pump.counts[-1] > 0 else None, None
            self.replay()
