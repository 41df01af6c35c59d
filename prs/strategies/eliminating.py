"""Variable elimination as a strategy. Each turn that gets through all variables lets the next add more clauses."""

from collections.abc import Iterator

from prs.problem.terms import literals_in
from prs.propagate.census import is_nearly_all_clauses
from prs.propagate.collect import collect_garbage
from prs.search.state import demote_eliminated
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import SLICE, structure_share
from prs.strategies.strategy import Strategy
from prs.strengthen.elimination.expanding import LARGEST_EXPANDED, expand_cardinalities
from prs.strengthen.elimination.resolving import allow_more, eliminate, forget_learned, subsume_all
from prs.strengthen.elimination.state import Eliminator, keep_counted, list_clauses

LEAST_BUDGET, WORK_PER_WORD, LARGEST_BUDGET = 5_000_000, 15, 100_000_000
FIRST_ALLOWANCE, LAST_ALLOWANCE = 4, 16
# Listing the clauses does not pay if fewer of the variables are candidates.
LEAST_SHARE = 0.1


class Elimination(Strategy):
    name = "elimination"

    def __init__(self, incumbent: Incumbent) -> None:
        super().__init__(incumbent)
        self.allowance = FIRST_ALLOWANCE

    def share(self) -> float:
        return 0.0 if self.is_retired else structure_share(self.fruitless_turns)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        engine, objective, before = self.engine, self.incumbent.problem.objective, self.engine.statistics.eliminated
        eliminator = Eliminator(engine=engine, eliminated=self.search.eliminated)
        if objective is None and is_nearly_all_clauses(engine):  # then there is no LP that would miss a cardinality
            eliminator.largest_expanded = LARGEST_EXPANDED
        paid = literals_in(objective.terms if objective else ())
        open_count = len(engine.assignments) - len(engine.trail) - before
        if keep_counted(eliminator, self.incumbent.problem.variable_count, paid) > max(0, LEAST_SHARE * open_count):
            yield from self.run(eliminator, min(LEAST_BUDGET + WORK_PER_WORD * len(engine.arena), LARGEST_BUDGET))
            forget_learned(eliminator)
            demote_eliminated(self.search)
            collect_garbage(engine)
        is_fruitful = 100 * (engine.statistics.eliminated - before) > open_count
        self.fruitless_turns = 0 if is_fruitful else self.fruitless_turns + 1

    def run(self, eliminator: Eliminator, budget: int) -> Iterator[None]:
        engine, work_limit = self.engine, self.engine.work + budget
        list_clauses(eliminator)
        expand_cardinalities(eliminator)
        yield
        subsume_all(eliminator, engine.work + budget // 4)
        eliminator.subsumers.clear()
        for allowance in (0, self.allowance):
            allow_more(eliminator, allowance)
            while not eliminate(eliminator, engine.work + SLICE):
                yield
                if engine.work >= work_limit:
                    return
        self.allowance = min(2 * self.allowance, LAST_ALLOWANCE)
