"""A worker's solver, which is kept from cube to cube.

It holds only what follows from the rows and the best value. So it fixes no dominated literal and breaks no symmetry:
those rule out solutions, and two workers might each rule out the one that the other keeps.
"""

import threading
import time
from collections.abc import Callable, Iterator

from prs.native import int32s
from prs.parallel.cluster.jobs import Job, Report
from prs.parallel.cluster.shipping import receive_lemmas, receive_problem, ship_lemmas
from prs.parallel.cluster.splitting import choose_split
from prs.presolve.derived import underived
from prs.problem.answer import Answer
from prs.propagate.engine import NONE, counts_of
from prs.propagate.lemmas import Lemmas, pack_units, unpack
from prs.propagate.root import propagate_root
from prs.search.state import retreat
from prs.strategies.goal import set_first_phases
from prs.strategies.improving import ImprovingSearch
from prs.strategies.inprocessing import Inprocessing
from prs.strategies.run import Run, Start
from prs.strategies.strategy import give_turn

NEWS_HASTE = 8  # a job that has found a better solution needs only this part of its budget


class CubeSolver:
    def __init__(self, shipment: bytes) -> None:
        self.shipment = shipment
        self.problem, self.options = receive_problem(shipment)
        run = Run(underived(self.problem), self.options.changed(dominance=False), None, Start())
        self.engine, self.search, self.incumbent = run.engine, run.search, run.incumbent
        self.searching = ImprovingSearch(self.incumbent)
        self.inprocessing = Inprocessing(self.incumbent, run.strengthening)
        self.chores = load(run, self.inprocessing)  # what must be finished before the next search
        self.sent_units = 0
        self.lock = threading.Lock()  # a cancelled job may still be on its way out when the next begins
        self.search.learner.outbox = Lemmas(variable_count=self.problem.variable_count)

    def __reduce__(self) -> tuple[object, ...]:
        """If Dask moves it or spills it to disk, it starts afresh."""
        return CubeSolver, (self.shipment,)

    def do_chores(self, is_cancelled: Callable[[], bool]) -> bool:
        """False if it was cancelled."""
        take_steps(self.chores, lambda: self.engine.refuted or is_cancelled())
        return not is_cancelled()

    def conquer(self, job: Job, is_cancelled: Callable[[], bool] = lambda: False) -> Report | None:
        """Search until the cube is settled or the budget is spent. A cancelled job has no report."""
        with self.lock:
            start = time.perf_counter()
            if not self.do_chores(is_cancelled):
                return None
            self.catch_up(job)
            if self.do_chores(is_cancelled):
                self.search_cube(job, is_cancelled)
            return None if is_cancelled() else self.report(job, start)

    def catch_up(self, job: Job) -> None:
        self.incumbent.take_over(Answer(model=job.best.model, cost=job.best.cost))
        for shipment in job.lemmas:
            unpack(receive_lemmas(shipment), self.engine)
        self.search.learner.most_shared_glue = job.most_shared_glue
        inprocessing = self.inprocessing
        if self.options.strengthen and inprocessing.spent < inprocessing.share() * self.searching.spent:
            self.chores = give_turn(inprocessing, int(inprocessing.share() * job.budget))

    def search_cube(self, job: Job, is_cancelled: Callable[[], bool]) -> None:
        """It ends at the root, and early if it has a solution that the others should hear of."""
        incumbent, soon = self.incumbent, self.engine.work + job.budget // NEWS_HASTE
        incumbent.assumptions, incumbent.core = job.cube, None

        def must_stop() -> bool:
            return incumbent.is_settled or is_cancelled() or (self.engine.work >= soon and self.has_news(job))

        take_steps(give_turn(self.searching, job.budget), must_stop)
        retreat(self.search, 0)
        self.search.assumptions.clear()
        propagate_root(self.engine)

    def has_news(self, job: Job) -> bool:
        answer = self.incumbent.answer()
        return answer.model is not None and (job.best.model is None or answer.is_better_than(job.best.cost))

    def report(self, job: Job, start: float) -> Report:
        incumbent, has_news, split = self.incumbent, self.has_news(job), NONE
        if not incumbent.is_settled:
            split = choose_split(self.search, int32s(job.cube), self.problem.variable_count)
        return Report(
            model=incumbent.model if has_news else None,
            core=() if self.engine.refuted else incumbent.core,
            split=None if split == NONE else split,
            lemmas=self.take_lemmas(),
            counts=counts_of(self.engine),
            seconds=time.perf_counter() - start,
        )

    def take_lemmas(self) -> bytes:
        outbox = self.search.learner.outbox
        self.sent_units = pack_units(outbox, self.engine, self.sent_units)
        self.search.learner.outbox = Lemmas(variable_count=self.problem.variable_count)
        return ship_lemmas(outbox)


def take_steps(steps: Iterator[None], must_stop: Callable[[], bool]) -> None:
    if not must_stop():
        for _ in steps:
            if must_stop():
                break


def load(run: Run, inprocessing: Inprocessing) -> Iterator[None]:
    """It does not refer to the solver, whose memory is therefore freed as soon as Dask drops it."""
    yield from run.load()
    if run.options.strengthen:
        yield from run.strengthening.recover_counting()
        yield from give_turn(inprocessing, 0)
    set_first_phases(run.search, run.incumbent.goal)
