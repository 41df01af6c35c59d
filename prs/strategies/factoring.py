"""Variable addition as a strategy, for problems that have far more clauses than variables."""

from collections.abc import Iterator

from prs.propagate.census import count_given_literals, is_nearly_all_clauses
from prs.propagate.collect import collect_garbage
from prs.search.state import grow_search
from prs.strategies.shares import SLICE
from prs.strategies.strategy import Strategy
from prs.strengthen.factoring.products import Product, factor, line_up_literals
from prs.strengthen.factoring.quotients import Quotients, list_quotients

LEAST_DENSITY = 100  # literals for each variable
LEAST_SAVING = 8
MOST_LITERALS = 30_000_000  # each takes 36 bytes
WORK_PER_LITERAL = 30


class Factoring(Strategy):
    """It has one turn."""

    name = "factoring"

    def share(self) -> float:
        return 0.0

    def take_turn(self, work_limit: int) -> Iterator[None]:
        """A pass can build on the variables of the last, if that took away a tenth."""
        engine, size = self.engine, count_given_literals(self.engine, True)
        is_worthwhile = LEAST_DENSITY * len(engine.assignments) < size < MOST_LITERALS and is_nearly_all_clauses(engine)
        while is_worthwhile:
            yield from self.run_pass(WORK_PER_LITERAL * size)
            earlier_size, size = size, count_given_literals(engine, True)
            is_worthwhile = 10 * size < 9 * earlier_size

    def run_pass(self, budget: int) -> Iterator[None]:
        engine, quotients = self.engine, Quotients(engine=self.engine)
        collect_garbage(engine)
        list_quotients(quotients)
        product, work_limit = Product(quotients=quotients, least_saving=LEAST_SAVING), engine.work + budget
        line_up_literals(product)
        is_finished = engine.refuted
        while not is_finished and engine.work < work_limit:
            is_finished = factor(product, min(work_limit, engine.work + SLICE))
            grow_search(self.search)
            yield
        collect_garbage(engine)
