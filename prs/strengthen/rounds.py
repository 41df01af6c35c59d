"""The order of the strengthening techniques, and their budgets."""

from collections.abc import Iterator

from prs.problem.exact import at_least
from prs.problem.problem import Problem
from prs.propagate.collect import collect_if_worthwhile
from prs.propagate.engine import Engine
from prs.propagate.root import propagate_root
from prs.strengthen.cliques import recover_encoded, recover_pairwise
from prs.strengthen.dominance import fix_dominated_literals
from prs.strengthen.equivalences import Cycles, substitute_equivalences
from prs.strengthen.occurrences import forget_occurrences, list_occurrences
from prs.strengthen.probing import probe_literals, probe_pairs
from prs.strengthen.state import Strengthener
from prs.strengthen.subsets import recover_at_most_k
from prs.strengthen.subsumption import remove_subsumed

LEAST_BUDGET = 1_000_000
LARGEST_FIRST_BUDGET = 20_000_000


class Strengthening:
    """Its generators run at the root, and yield between techniques so that the caller can stop."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.options = engine.options
        self.strengthener = Strengthener(engine=engine)
        self.cycles = Cycles(engine=engine)
        self.has_new_rows = True
        self.has_recovered_encoded = False

    def first_budget(self) -> int:
        return min(LEAST_BUDGET + 2 * len(self.engine.arena), LARGEST_FIRST_BUDGET)

    def findings(self) -> int:
        counts = self.engine.statistics
        return counts.recovered + counts.strengthened + counts.equivalent + len(self.engine.trail)

    def fix_dominated(self, problem: Problem) -> None:
        """Keeps a best solution but not all. Call before anything else is derived."""
        cost = at_least(problem.objective.terms if problem.objective else (), 0)
        if not self.options.dominance or problem.rows.wide or cost.is_wide:
            return
        self.strengthener.costs.resize(len(self.engine.values))
        costs = self.strengthener.costs.view()
        for weight, literal in cost.terms:
            costs[literal], costs[literal ^ 1] = weight, -weight
        propagate_root(self.engine)
        list_occurrences(self.strengthener)
        fix_dominated_literals(self.strengthener, self.first_budget())
        forget_occurrences(self.strengthener)
        self.strengthener.costs.release()

    def recover_counting(self) -> Iterator[None]:
        """The direct routes."""
        budget = self.first_budget()
        self.has_new_rows = self.has_recovered_encoded = False
        collect_if_worthwhile(self.engine)
        if self.options.cliques:
            recover_pairwise(self.strengthener, 2 * budget)
            collect_if_worthwhile(self.engine)
            yield
        if self.options.at_most_k:
            list_occurrences(self.strengthener)
            recover_at_most_k(self.strengthener, 2 * budget)
            forget_occurrences(self.strengthener)
            collect_if_worthwhile(self.engine)
            yield

    def run_round(self, budget: int) -> Iterator[None]:
        """What is worth repeating as search goes on. It takes a few times the budget."""
        collect_if_worthwhile(self.engine)
        if self.options.cliques and not self.has_recovered_encoded:
            self.has_recovered_encoded = recover_encoded(self.strengthener, 2 * budget)
            yield
        if self.options.equivalences:
            substitute_equivalences(self.cycles)
            collect_if_worthwhile(self.engine)
            yield
        if self.options.probe:
            list_occurrences(self.strengthener)
            remove_subsumed(self.strengthener, budget // 2)
            yield
            probe_literals(self.strengthener, budget)
            yield
            probe_pairs(self.strengthener, budget // 4)
            forget_occurrences(self.strengthener)
        collect_if_worthwhile(self.engine)
