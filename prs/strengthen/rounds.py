"""The order of the strengthening techniques, and their budgets."""

from collections.abc import Iterator

from prs.propagate.census import is_nearly_all_clauses
from prs.propagate.collect import collect_if_worthwhile
from prs.propagate.engine import Engine
from prs.strengthen.cliques import recover_encoded, recover_pairwise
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

    def __init__(self, engine: Engine, has_new_rows: bool = True) -> None:
        self.engine = engine
        self.options = engine.options
        self.strengthener = Strengthener(engine=engine)
        self.cycles = Cycles(engine=engine)
        self.has_new_rows = has_new_rows
        self.has_recovered_encoded = False

    def first_budget(self) -> int:
        return min(LEAST_BUDGET + 2 * len(self.engine.arena), LARGEST_FIRST_BUDGET)

    def findings(self) -> int:
        counts = self.engine.statistics
        return counts.recovered + counts.strengthened + counts.equivalent + len(self.engine.trail)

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

    def merge_gates(self, budget: int) -> Iterator[None]:
        from prs.strengthen.congruence.closure import close_circuit
        from prs.strengthen.congruence.gates import Circuit, find_gates

        circuit = Circuit(strengthener=self.strengthener)
        list_occurrences(self.strengthener)
        find_gates(circuit, budget)
        forget_occurrences(self.strengthener)
        yield
        close_circuit(circuit, budget)
        yield

    def run_round(self, budget: int) -> Iterator[None]:
        """What is worth repeating as search goes on. It takes a few times the budget."""
        collect_if_worthwhile(self.engine)
        if self.options.cliques and not self.has_recovered_encoded:
            self.has_recovered_encoded = recover_encoded(self.strengthener, 2 * budget)
            yield
        if self.options.equivalences:
            if is_nearly_all_clauses(self.engine):
                yield from self.merge_gates(3 * budget)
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
