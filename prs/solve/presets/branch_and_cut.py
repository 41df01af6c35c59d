"""Hooker's branch and cut (2008, sections 2.1 to 2.3): the LP's tree alone, with separating resolvents at each node.

A node is closed by its relaxation, or split on a fractional variable. Every cut follows from whole rows, and so holds
in the whole tree.
"""

import math
from collections.abc import Iterator

from prs.propagate.matrix import matrix_of
from prs.propagate.root import propagate_root
from prs.search.loop import run_search
from prs.solve.presets.resolvents import Resolvents, separate_resolvents
from prs.solve.presets.running import improve
from prs.strategies.incumbent import Incumbent
from prs.strategies.lp.branch_and_cut import BranchAndCut
from prs.strategies.lp.cuts.pool import begin_separation, choose_cuts
from prs.strategies.lp.relaxation import OPTIMAL, Relaxation
from prs.strategies.lp.tree import MOST_FAILURES
from prs.strategies.shares import SLICE

ROUNDS_PER_NODE = 2
CUTS_PER_ROUND = 20
BUDGET = 300_000
MOST_CUT_TERMS = 4_000_000  # a cut that has left the relaxation still takes memory


class TreeAlone(BranchAndCut):
    def __init__(self, incumbent: Incumbent, relaxation: Relaxation) -> None:
        super().__init__(incumbent, relaxation)
        self.heuristic_credit = -math.inf  # no dives and no neighbourhoods
        self.resolvents = Resolvents(pool=self.root.separation.pool)
        self.most_terms = len(relaxation.matrix.terms) + MOST_CUT_TERMS

    def solve_node(self) -> int:
        outcome = super().solve_node()
        for _ in range(ROUNDS_PER_NODE):
            if outcome != OPTIMAL or self.tree.is_trial or not self.add_resolvents():
                break
            self.engine.statistics.lp_solves += 1
            outcome = super().solve_node()
        return outcome

    def add_resolvents(self) -> bool:
        pool = self.root.separation.pool
        if not self.engine.options.cuts or len(self.relaxation.matrix.terms) > self.most_terms:
            return False
        begin_separation(pool)
        separate_resolvents(self.resolvents, BUDGET)
        if len(pool.ranking) == 0:
            return False
        self.highs.drop_slack_rows(self.relaxation.given_count)
        choose_cuts(pool, CUTS_PER_ROUND, self.root.separation.terms_per_round)
        self.highs.send_rows()
        return True


def search(incumbent: Incumbent) -> Iterator[None]:
    engine = incumbent.engine
    relaxation = Relaxation(search=incumbent.search, goal=incumbent.goal, matrix=matrix_of(engine))
    branch_and_cut = TreeAlone(incumbent, relaxation)
    while branch_and_cut.tree.failures < MOST_FAILURES:
        yield from branch_and_cut.take_turn(engine.work + 1000 * SLICE)
        propagate_root(engine)
        yield
    # Floating point cannot cope with this relaxation, so the tree is finished without it.
    yield from improve(incumbent, lambda work_limit: run_search(incumbent.search, work_limit))
