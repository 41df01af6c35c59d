"""Greedy construction: decide the variables in a fixed order, and let propagation and learning keep that feasible.

Plain search begins with what is cheap and follows its conflicts, which on a large problem can be a long way to a first
solution. The *cautious* order pays every cost and leaves the rest false. The other gives each integer that is written
in bits its least value in turn, before any switch that depends on it. Such decisions rule out nothing.
"""

from collections.abc import Iterator

from prs.native import Int32, Ref, Struct, Vector, entry, kernel
from prs.propagate.engine import UNASSIGNED
from prs.propagate.matrix import Matrix, column_of
from prs.propagate.trail import current_level, decide
from prs.search.branching import branch
from prs.search.loop import settle
from prs.search.state import PAUSED, SATISFIED, Search, retreat
from prs.strategies.goal import Goal
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import SLICE, construction_share
from prs.strategies.strategy import Strategy

LEAST_BITS = 3
CAUTIOUS_WORK, INTEGERS_WORK = 4, 30  # of a descent, for each term; an integer's values are ruled out by conflicts


class Descent(Struct):
    search: Ref[Search]
    order: Vector[Int32]  # literals
    places: Vector[Int32]  # in the order, of the decision of each level
    is_priced: Vector[bool]  # by variable


@entry
def order_cautiously(descent: Descent, matrix: Matrix, goal: Goal) -> None:
    for term in goal.terms:
        descent.order.push(term.literal)
    for variable in range(matrix.variable_count):
        descent.order.push(2 * variable + 1)


@kernel
def weight_of(matrix: Matrix, variable: int) -> float:
    weight = 0.0
    for literal in range(2 * variable, 2 * variable + 2):
        for column_entry in column_of(matrix, literal):
            weight += column_entry.coefficient
    return weight


@kernel
def count_bits(matrix: Matrix, lowest: int, step: int) -> int:
    """Neighbours whose weights double, roughly, since saturation has cut some coefficients short."""
    count, weight = 1, weight_of(matrix, lowest)
    while 0 <= lowest + count * step < matrix.variable_count:
        lower, weight = weight, weight_of(matrix, lowest + count * step)
        if not 1.5 * lower < weight < 2.5 * lower:
            break
        count += 1
    return count


@entry
def order_integers(descent: Descent, matrix: Matrix, goal: Goal) -> int:
    """Each from its top bit, but for those of the goal, which the others mostly settle. Returns their bits' terms."""
    is_priced = descent.is_priced
    is_priced.resize(matrix.variable_count)
    for term in goal.terms:
        is_priced[term.literal >> 1] = True
    term_count = 0
    for step in range(1, -2, -2):
        lowest = 0 if step > 0 else matrix.variable_count - 1
        while 0 <= lowest < matrix.variable_count:
            count = count_bits(matrix, lowest, step)
            for place in range(count if count >= LEAST_BITS and not is_priced[lowest] else 0):
                variable = lowest + (count - 1 - place) * step
                descent.order.push(2 * variable + 1)
                term_count += len(column_of(matrix, 2 * variable)) + len(column_of(matrix, 2 * variable + 1))
            lowest += count * step
    is_priced.release()
    descent.search.engine.work += len(matrix.terms) >> 1
    return term_count


@entry
def descend(descent: Descent, work_limit: int) -> int:
    """Every level on the trail must be its own. Returns as `run_search` does."""
    search, engine, order, places = descent.search, descent.search.engine, descent.order[:], descent.places
    outcome = settle(search)
    while outcome == PAUSED and engine.work < work_limit:
        places.truncate(current_level(engine))
        first = place = places.last() if len(places) > 0 else 0
        while place < len(order) and engine.values[order[place]] != UNASSIGNED:
            place += 1
        places.push(place)
        engine.work += 1 + ((place - first) >> 2)
        if place < len(order):
            decide(engine, order[place])
        else:
            branch(search)
        outcome = settle(search)
    return outcome


class Construction(Strategy):
    name = "construction"

    def __init__(self, incumbent: Incumbent, matrix: Matrix) -> None:
        super().__init__(incumbent)
        self.descent = Descent(search=self.search)
        self.has_integers = 2 * order_integers(self.descent, matrix, incumbent.goal) > len(matrix.terms)
        self.is_cautious = not self.has_integers and len(incumbent.goal.terms) > 0
        if self.is_cautious and incumbent.model is None:
            self.descent.order.clear()
            order_cautiously(self.descent, matrix, incumbent.goal)
        work_per_term = (INTEGERS_WORK if self.has_integers else CAUTIOUS_WORK) + self.engine.miss_work
        self.least_turn = self.engine.options.first_turn + work_per_term * len(matrix.terms)

    def share(self) -> float:
        return construction_share(self.fruitless_turns) if self.is_wanted() else 0.0

    def is_wanted(self) -> bool:
        """The cautious order only ever improves by one unit."""
        return self.has_integers or (self.is_cautious and self.incumbent.model is None)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        work_limit = max(work_limit, self.engine.work + self.least_turn * (self.incumbent.model is None))
        self.fruitless_turns += 1
        while self.engine.work < work_limit and self.is_wanted():
            if descend(self.descent, min(work_limit, self.engine.work + SLICE)) == SATISFIED:
                self.incumbent.record_solution()
                self.fruitless_turns = 0
            yield
        if self.is_cautious:  # its values are poor ones to search from
            retreat(self.search, 0)
            self.search.phases.saved.view()[:] = self.search.phases.first.view()
