"""How the relaxation's time is spent, and how much it deserves."""

from collections.abc import Generator, Iterator

from prs.native import int32s
from prs.propagate.twins import pair_twins
from prs.search.state import PAUSED, retreat
from prs.strategies.incumbent import Incumbent
from prs.strategies.lp.branching import GUIDED, NEAREST, UPWARDS, assume_agreement, round_values
from prs.strategies.lp.highs import Highs
from prs.strategies.lp.nodes import DIVE, SUBTREE, WHOLE_TREE, new_tree
from prs.strategies.lp.relaxation import Relaxation
from prs.strategies.lp.root import Root
from prs.strategies.lp.simplex.loading import load_simplex
from prs.strategies.lp.tasks import run_task
from prs.strategies.lp.tree import MOST_FAILURES
from prs.strategies.shares import (
    COMPETITIVE,
    DOMINANT,
    MAJOR,
    NEARLY_CLOSED,
    TIGHT,
    lp_root_share,
    lp_tree_share,
    pruning_share,
)

WAYS = (UPWARDS, NEAREST, GUIDED)
MOST_DIVE_CONFLICTS = 10
SUBTREES_PER_TURN, SUBTREE_NODES = 7, 50


class BranchAndCut:
    def __init__(self, incumbent: Incumbent, relaxation: Relaxation) -> None:
        pair_twins(relaxation.matrix, relaxation.search.engine)
        self.incumbent = incumbent
        self.search = incumbent.search
        self.engine = incumbent.engine
        self.relaxation = relaxation
        self.highs = Highs(relaxation)
        self.tree = new_tree(relaxation)
        self.root = Root(incumbent, self.tree, self.highs)
        self.heuristic_credit = 0.0
        self.heuristics = 0
        self.agreement_percent = 100
        self.tree_work = 0

    def share(self, spent: int) -> float:
        tree, goal, best_bound = self.tree, self.incumbent.goal, self.incumbent.goal_bound
        by_pruning, has_goal = pruning_share(tree.prunings, self.tree_work), len(goal.terms) > 0
        if tree.failures >= MOST_FAILURES:
            return 0.0
        if goal.has_limit and tree.bound >= max(best_bound, TIGHT * goal.limit) > 0:
            cost = self.incumbent.cost or 0
            return DOMINANT if NEARLY_CLOSED * (cost - self.incumbent.bound) < abs(cost) else max(MAJOR, by_pruning)
        if self.tree_work == 0:
            is_behind = max(tree.bound, self.relaxation.objective) <= COMPETITIVE * best_bound
            return lp_root_share(has_goal, is_behind, spent, len(self.relaxation.matrix.terms))
        is_improving = 2 * tree.last_success > self.engine.work
        return lp_tree_share(by_pruning, tree.bound if has_goal else None, best_bound, is_improving)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        if not self.root.is_ready:
            yield from self.prepare_root(work_limit)
        effort = (work_limit - self.engine.work) // 2
        while self.heuristic_credit >= 0 and self.engine.work < work_limit and not self.engine.refuted:
            yield from self.run_heuristic(effort)
            if self.tree_work == 0:
                break
        if self.root.is_ready and self.engine.work < work_limit:
            start = self.engine.work
            yield from self.run(WHOLE_TREE, work_limit)
            self.tree_work += self.engine.work - start
            self.heuristic_credit += (self.engine.work - start) * (0.5 if 2 * self.tree.last_success > start else 0.1)

    def run(self, task: int, work_limit: int) -> Generator[None, None, int]:
        return run_task(self.incumbent, self.tree, task, work_limit, self.solve_node)

    def solve_node(self) -> int:
        return self.highs.solve(self.tree.iteration_limit, self.tree.is_trial)

    def solve_root(self, work_limit: int) -> Generator[None, None, bool]:
        return self.root.solve(self.run, work_limit)

    def prepare_root(self, work_limit: int) -> Iterator[None]:
        yield from self.root.prepare(self.run, work_limit)
        if self.root.is_ready and self.engine.options.dense_lp:
            load_simplex(self.tree.simplex, int32s(self.highs.basic_variables()))

    def run_heuristic(self, effort: int) -> Iterator[None]:
        """Dives take turns with small trees on what the relaxation and the best solution disagree about."""
        start, tree = self.engine.work, self.tree
        effort = max(effort, 0 if tree.simplex.is_loaded else 100 * self.highs.call_work())
        # Several small trees find more than one large one.
        nodes_work = SUBTREE_NODES * self.tree_work // (1 + tree.nodes) or effort
        work_limit = start + max(effort // SUBTREES_PER_TURN, min(effort, nodes_work))
        if self.heuristics % 2 == 0:
            tree.way = WAYS[self.heuristics // 2 % len(WAYS)]
            tree.conflict_limit = self.engine.statistics.conflicts + MOST_DIVE_CONFLICTS
            yield from self.run(DIVE, start + 5 * effort)
        elif (yield from self.solve_root(work_limit)):
            round_values(tree.brancher)
            assume_agreement(tree.brancher, self.agreement_percent)
            is_unfinished = len(self.search.assumptions) == 0 or (yield from self.run(SUBTREE, work_limit)) == PAUSED
            self.agreement_percent = max(30, min(100, self.agreement_percent + (5 if is_unfinished else -10)))
            retreat(self.search, 0)
            self.search.assumptions.clear()
        self.heuristics += 1
        self.heuristic_credit -= 1 + self.engine.work - start
