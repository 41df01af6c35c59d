"""The root of the tree: its relaxation, and rounds of cuts."""

from collections.abc import Callable, Generator, Iterator

from prs.search.phases import suggest_phases
from prs.strategies.lp.branching import round_values
from prs.strategies.lp.cuts.separation import Separation
from prs.strategies.lp.highs import Highs
from prs.strategies.lp.nodes import ROOT, Tree
from prs.strategies.lp.tree import TASK_DONE

MOST_CUT_ROUNDS = 50
Run = Callable[[int, int], Generator[None, None, int]]  # does a task of the tree, up to a limit of work


class Root:
    def __init__(self, tree: Tree, highs: Highs) -> None:
        self.tree = tree
        self.highs = highs
        self.relaxation = highs.relaxation
        self.separation = Separation(highs)
        self.bounds: list[float] = []  # after each round of cuts
        self.is_ready = False  # for branching: the rows are final, and HiGHS has a basis for them
        self.core_size = 0  # how many variables are basic

    def solve(self, run: Run, work_limit: int) -> Generator[None, None, bool]:
        return (yield from run(ROOT, work_limit)) == TASK_DONE and self.tree.failures == 0

    def prepare(self, run: Run, work_limit: int) -> Iterator[None]:
        """Add rounds of cuts until they stop moving the bound."""
        bounds = self.bounds
        while not self.is_ready and (yield from self.solve(run, work_limit)):
            bounds.append(self.relaxation.objective)
            round_values(self.tree.brancher)
            suggest_phases(self.relaxation.search, self.tree.brancher.rounded)
            has_stalled = len(bounds) > 4 and bounds[-1] - bounds[-4] <= 0.03 * (bounds[-1] - bounds[0]) + 1e-6
            self.core_size = sum(variable >= 0 for variable in self.highs.basic_variables())
            wants_more = self.highs.engine.options.cuts and not has_stalled and len(bounds) < MOST_CUT_ROUNDS
            self.is_ready = not self.separation.run_round(wants_more)
