"""How the relaxation's time is spent, and how much it deserves."""

from collections.abc import Iterator

from prs.optimize.incumbent import Incumbent
from prs.optimize.lp.branching import GUIDED, NEAREST, UPWARDS, assume_agreement, round_values
from prs.optimize.lp.cuts.separation import Separation
from prs.optimize.lp.nodes import Evaluator, Node
from prs.optimize.lp.relaxation import Relaxation, pair_twins
from prs.optimize.lp.tree import MOST_FAILURES, Tree
from prs.search.phases import suggest_phases
from prs.search.state import retreat

WAYS = (UPWARDS, NEAREST, GUIDED)
MOST_CUT_ROUNDS = 50


class Campaign:
    def __init__(self, incumbent: Incumbent, relaxation: Relaxation) -> None:
        pair_twins(relaxation)
        self.incumbent = incumbent
        self.search = incumbent.search
        self.engine = incumbent.engine
        self.evaluator = Evaluator(incumbent, relaxation)
        self.tree = Tree(self.evaluator)
        self.separation = Separation(self.evaluator.simplex)
        self.root_bounds: list[float] = []  # after each round of cuts
        self.is_cutting = self.engine.options.cuts
        self.heuristic_credit = 0.0
        self.heuristics = 0
        self.agreement_percent = 100
        self.tree_work = 0
        self.last_success = 0  # the engine's work when the relaxation last led to a solution

    def share(self, spent: int) -> float:
        evaluator, goal = self.evaluator, self.incumbent.goal
        if evaluator.failures >= MOST_FAILURES:
            return 0.0
        if self.tree_work == 0:
            return 2.0 if len(goal.terms) > 0 else 0.3
        if self.tree.closed * 20 * self.engine.work > self.tree_work:  # the tree is on course to end
            return 6.0
        if len(goal.terms) == 0:
            return max(0.02, min(2.0, 10 * evaluator.prunings / self.engine.statistics.lp_solves))
        if 2 * self.last_success > self.engine.work:
            return 2.0
        return 1.0 if evaluator.root_bound + 1 > self.incumbent.goal_bound > 0 else 0.1

    def take_turn(self, work_limit: int) -> Iterator[None]:
        node = yield from self.evaluator.evaluate(work_limit)
        if node is Node.SOLVED and not self.root_bounds:
            self.root_bounds.append(self.evaluator.simplex.objective)
            self.suggest_phases()
            yield from self.run_heuristic(work_limit - self.engine.work)
        if self.root_bounds and self.is_cutting:
            yield from self.cut_root(work_limit)
            if self.is_cutting:
                return
        if self.engine.work >= work_limit:
            return
        if self.heuristic_credit >= 0 and self.root_bounds:
            yield from self.run_heuristic((work_limit - self.engine.work) // 2)
        start, solutions = self.engine.work, self.incumbent.solution_count
        yield from self.tree.explore(max(work_limit, start + 1))
        self.tree_work += self.engine.work - start
        self.heuristic_credit += (self.engine.work - start) * (1.0 if 2 * self.last_success > start else 0.3)
        if self.incumbent.solution_count > solutions:
            self.last_success = self.engine.work

    def suggest_phases(self) -> None:
        round_values(self.tree.brancher)
        suggest_phases(self.search, self.tree.brancher.rounded)

    def cut_root(self, work_limit: int) -> Iterator[None]:
        """Add rounds of cuts until they stop moving the bound."""
        bounds, simplex = self.root_bounds, self.evaluator.simplex
        while self.is_cutting:
            node = yield from self.evaluator.evaluate(work_limit)
            if node is Node.STOPPED:
                return
            if node is Node.PRUNED:
                continue
            bounds.append(simplex.objective)
            has_stalled = len(bounds) > 5 and bounds[-1] - bounds[-4] <= 0.03 * (bounds[-1] - bounds[0]) + 1e-6
            self.is_cutting = node is Node.SOLVED and not has_stalled and len(bounds) < MOST_CUT_ROUNDS
            if node is Node.SOLVED:
                self.is_cutting = self.separation.run_round(self.is_cutting)
            yield

    def run_heuristic(self, effort: int) -> Iterator[None]:
        """Dives take turns with small trees on what the relaxation and the best solution disagree about."""
        start, solutions = self.engine.work, self.incumbent.solution_count
        work_limit = start + max(effort, 200 * self.evaluator.simplex.call_work())
        if self.heuristics % 2 == 0:
            yield from self.tree.dive(WAYS[self.heuristics // 2 % len(WAYS)], work_limit + 4 * (work_limit - start))
        elif (yield from self.evaluator.evaluate(work_limit)) is Node.SOLVED:
            round_values(self.tree.brancher)
            assume_agreement(self.tree.brancher, self.agreement_percent)
            if len(self.search.assumptions) > 0:
                yield from self.tree.explore(work_limit)
            step = 5 if self.engine.work >= work_limit else -10
            self.agreement_percent = max(30, min(100, self.agreement_percent + step))
            retreat(self.search, 0)
            self.search.assumptions.clear()
        self.heuristics += 1
        self.heuristic_credit -= self.engine.work - start
        if self.incumbent.solution_count > solutions:
            self.last_success = self.engine.work
