"""Turns of dynamic programming. It tries with and without a split on a count, and on ever larger budgets."""

from collections.abc import Generator, Iterator, Sequence
from functools import partial

from prs.strategies.incumbent import Incumbent
from prs.strategies.knapsacks.attempts import AttemptingStrategy
from prs.strategies.knapsacks.dynamic.core import Core
from prs.strategies.knapsacks.dynamic.knapsack import Knapsack, Relaxed, Side
from prs.strategies.knapsacks.dynamic.pairing import pair_states
from prs.strategies.knapsacks.dynamic.proving import CoreProof
from prs.strategies.knapsacks.rows import FewRows
from prs.strategies.knapsacks.script import Case, Script, Sum
from prs.strategies.shares import HEAD_START, dynamic_share

FIRST_BUDGET, LAST_BUDGET = 200_000, 60_000_000  # a unit of work keeps at most 8 bytes
BUDGET_PER_ITEM = 20
LARGEST_LAYER = 2_000_000
Plan = Sequence[tuple[Side, Relaxed]]


class DynamicProgramming(AttemptingStrategy):
    name = "knapsack"

    def __init__(self, incumbent: Incumbent, few: FewRows) -> None:
        super().__init__(incumbent, few)
        self.knapsack = Knapsack(few)

    def share(self) -> float:
        return 0.0 if self.is_retired else dynamic_share(self.spent)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        """The first is long enough for most knapsacks, which spares the other strategies their costly starts."""
        return super().take_turn(max(work_limit, self.engine.work + HEAD_START - self.spent))

    def limit(self) -> int:
        return self.cost_range()[1] - self.knapsack.constant

    def count_work(self, work: int = 0) -> None:
        self.engine.work += work + self.knapsack.work
        self.knapsack.work = 0

    def make_plans(self) -> Generator[None, None, list[Plan]]:
        """The split with the best bound, and then none."""
        knapsack, plans = self.knapsack, []
        for sides in knapsack.splits():
            plans.append([(side, knapsack.best_prices(side, self.limit() + 1)) for side in sides])
            self.count_work()
            yield
        best = max(plans, key=lambda plan: min(relaxed.value for _, relaxed in plan))
        return [sorted(best, key=lambda pair: pair[1].value), [(knapsack.whole, knapsack.relax(knapsack.whole, 0.0))]]

    def in_order(self, plans: list[Plan]) -> list[Plan]:
        """Counts multiply the states, so the split goes first only if it closes half of the gap."""
        split, plain = (plan[0][1].value for plan in plans)
        return plans if 2 * split > plain + self.limit() else plans[::-1]

    def attempts(self) -> Iterator[None]:
        plans, budget = (yield from self.make_plans()), FIRST_BUDGET + BUDGET_PER_ITEM * len(self.knapsack.weights)
        while budget <= LAST_BUDGET:
            limit = self.limit()
            for plan in self.in_order(plans):
                for side, relaxed in plan:
                    if not (yield from self.exhaust(side, relaxed, budget)):
                        break
                else:
                    yield from self.conclude(self.cost_range()[1], partial(self.write_proof, plan, self.limit()))
                    return
            if self.limit() == limit:
                budget = min(4 * budget, max(LAST_BUDGET, budget + 1))

    def exhaust(self, side: Side, relaxed: Relaxed, budget: int) -> Generator[None, None, bool]:
        """Returns whether nothing on this side is better than the best solution."""
        core = Core(self.knapsack, side, relaxed, self.limit())
        layers, work, reported, paired = core.new_layers(), 0, 0, 0
        while 0 < len(layers.states) <= LARGEST_LAYER and work < budget:
            work += core.advance(layers)
            if len(layers.arcs) > 2 * paired:
                work, paired = work + pair_states(core, layers), len(layers.arcs)
            if work - reported >= FIRST_BUDGET:
                self.count_work(work - reported)
                reported = work
                yield
        self.count_work(work - reported)
        found = layers.limit + core.first_cost
        if found < self.limit():
            self.incumbent.try_literals(core.best_literals(layers))
        yield
        return len(layers.states) == 0 and self.limit() <= found

    def write_proof(self, plan: Plan, limit: int, script: Script, target: Case) -> Generator[None, None, int]:
        knapsack, (first, _) = self.knapsack, plan[0]
        cases: Sequence[Case | None] = [None]
        if len(plan) > 1:
            cases = Sum(script, zip(first.counts.tolist(), knapsack.literals.tolist(), strict=True)).split(first.least)
        clauses = []
        for (side, relaxed), case in zip(plan, cases, strict=True):
            clauses.append((yield from CoreProof(script, Core(knapsack, side, relaxed, limit), target, case).write()))
        denial = script.deny(f"1 {target.denial} ", clauses)
        script.delete([*clauses, *(case.proof_id for case in cases if case)])
        return denial
