"""The root of the tree: its relaxation, rounds of cuts, and what its duals prove.

The best duals are kept. Each better solution tightens the limit on the goal, and then they fix more variables.

HiGHS takes many times the memory of the shared rows, and on a huge relaxation it takes minutes to get anywhere. So the
more it would take, the later it is loaded. Until then the first-order method has the root to itself.
"""

from collections.abc import Callable, Generator, Iterator

from prs.propagate.matrix import Matrix, copy_matrix, list_columns
from prs.search.loop import settle
from prs.search.phases import suggest_phases
from prs.search.state import PAUSED, SATISFIED, retreat
from prs.strategies.incumbent import Incumbent
from prs.strategies.lp.bits import Bits, bits_of
from prs.strategies.lp.coarsening import coarsen_rows
from prs.strategies.lp.cuts.separation import Separation
from prs.strategies.lp.floats import Estimate, are_fractional, array_of, estimate_of, store, store_duals
from prs.strategies.lp.highs import Highs
from prs.strategies.lp.nodes import ROOT, Tree, apply_duals
from prs.strategies.lp.relaxation import INFEASIBLE, OPTIMAL
from prs.strategies.lp.sifting import Sifting, is_worth_sifting
from prs.strategies.lp.tree import TASK_DONE

MOST_CUT_ROUNDS = 50
FREE_BYTES, WORK_PER_BYTE = 250_000_000, 50  # each further 100 MB waits for about a minute
Run = Callable[[int, int], Generator[None, None, int]]  # does a task of the tree, up to a limit of work


class Root:
    def __init__(self, incumbent: Incumbent, tree: Tree, highs: Highs) -> None:
        self.incumbent, self.engine = incumbent, incumbent.engine
        self.tree = tree
        self.highs = highs
        self.relaxation = highs.relaxation
        self.bits: Bits | None = None
        self.separation = Separation(highs)
        self.has_many_columns = is_worth_sifting(self.relaxation)
        self.sifting: Sifting | None = None
        self.simplex_work = 0  # after sifting
        self.bounds: list[float] = []  # after each round of cuts
        self.is_ready = False  # for branching: the rows are final, and HiGHS has a basis for them
        self.best = Estimate((), (), (), 0.0)  # with only the rows that have a dual
        self.used_at = 0  # how many solutions there were when those duals were last applied
        self.guide: Estimate | None = None
        self.fractional_count = 0  # of its values
        self.simplex_start = self.engine.work + WORK_PER_BYTE * (highs.expected_bytes() - FREE_BYTES)
        if not self.is_waiting():
            self.load_highs()

    def is_waiting(self) -> bool:
        return self.engine.work < self.simplex_start

    def load_highs(self) -> None:
        """From now on rows are divided and cuts are added, so the relaxation gets a matrix of its own."""
        relaxation, highs, matrix = self.relaxation, self.highs, Matrix()
        copy_matrix(matrix, relaxation.matrix)
        relaxation.matrix, self.simplex_start = matrix, 0
        self.tree.brancher.costs.resize(2 * matrix.variable_count)
        highs.load()
        coarsen_rows(matrix, self.engine)
        self.bits = self.separation.bits = bits_of(self.incumbent.derived, relaxation)
        if self.bits is not None:
            store(self.tree.brancher.integers.bits, self.bits.literals)
            store(self.tree.brancher.integers.first_bits, self.bits.positions - self.bits.places)
            list_columns(matrix)
            self.has_many_columns = is_worth_sifting(relaxation, int((self.bits.places > 0).sum()))
            highs.may_try_interior_point = False  # bits take many iterations without any stall
        self.sifting = Sifting(highs) if self.has_many_columns else None

    def solve(self, run: Run, work_limit: int) -> Generator[None, None, bool]:
        if not self.highs.is_loaded:
            self.load_highs()
        while self.sifting is not None:
            if self.engine.work >= work_limit:
                return False
            self.sifting = self.sifting if self.sifting.run_round() else None
            yield
        start = self.engine.work
        event = yield from run(ROOT, work_limit)
        self.simplex_work += self.engine.work - start
        return event == TASK_DONE and self.tree.failures == 0

    def prepare(self, run: Run, work_limit: int) -> Iterator[None]:
        """Add rounds of cuts until they stop moving the bound."""
        bounds = self.bounds
        while not self.is_ready and (yield from self.solve(run, work_limit)):
            estimate = estimate_of(self.relaxation)
            bounds.append(estimate.bound)
            self.guide_by(estimate)
            self.keep(estimate)
            has_stalled = len(bounds) > 4 and bounds[-1] - bounds[-4] <= 0.03 * (bounds[-1] - bounds[0]) + 1e-6
            wants_more = self.engine.options.cuts and not has_stalled and len(bounds) < MOST_CUT_ROUNDS
            self.is_ready = not self.separation.run_round(wants_more)

    def are_cuts_paying(self) -> bool:
        """Among many columns they are slow, and cheap again after a restart."""
        is_rising = len(self.bounds) == 1 or (len(self.bounds) > 1 and self.bounds[-1] > self.bounds[-2] + 1e-3)
        return is_rising and not self.is_ready and not self.has_many_columns

    def guide_by(self, estimate: Estimate) -> None:
        if self.bits is not None:
            estimate = estimate._replace(values=self.bits.tidied(estimate.values))
        self.guide, self.fractional_count = estimate, int(are_fractional(estimate.values).sum())
        store(self.tree.brancher.rounded, estimate.values > 0.5)
        suggest_phases(self.incumbent.search, self.tree.brancher.rounded)

    def keep(self, estimate: Estimate) -> None:
        """Duals that have just been applied, or are about to be."""
        has_dual, self.used_at = estimate.duals != 0, self.incumbent.solution_count
        self.best = Estimate(estimate.rows[has_dual], estimate.duals[has_dual], (), estimate.bound)

    def bound_by(self, estimate: Estimate) -> Iterator[None]:
        if estimate.bound > self.best.bound:
            self.keep(estimate)
            yield from self.apply_best()

    def reuse_duals(self) -> Iterator[None]:
        if self.used_at < self.incumbent.solution_count and len(self.best.rows) > 0:
            yield from self.apply_best()

    def impose_best(self) -> None:
        """They stand in for the latest duals and rows. If they prove more than the goal can cost, they are a ray."""
        relaxation, best = self.relaxation, self.best
        latest = array_of(relaxation.active).copy(), array_of(relaxation.duals).copy(), relaxation.objective
        store_duals(relaxation, best.rows, best.duals, best.bound)
        apply_duals(self.tree, INFEASIBLE if best.bound > self.incumbent.most_goal + 1e-6 else OPTIMAL)
        store_duals(relaxation, *latest)

    def apply_best(self) -> Iterator[None]:
        incumbent, self.used_at = self.incumbent, self.incumbent.solution_count
        if (event := settle(incumbent.search)) == PAUSED:
            self.impose_best()
            event = settle(incumbent.search)
        incumbent.raise_bound(self.tree.bound, self.tree.bound_id)
        if event == SATISFIED:
            incumbent.record_solution()
            retreat(incumbent.search, 0)
        yield
