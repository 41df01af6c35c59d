"""A worker's solver that can also put the whole solver on a cube, and keeps that while it gets the same cube."""

import time
from collections import Counter
from collections.abc import Callable

from prs.parallel.cluster.cube_run import CubeRun
from prs.parallel.cluster.cube_solver import NEWS_HASTE, CubeSolver
from prs.parallel.cluster.jobs import Job, Report
from prs.parallel.cluster.shipping import ship_lemmas
from prs.propagate.engine import counts_of
from prs.propagate.lemmas import Lemmas


class CubeOptimiser(CubeSolver):
    def __init__(self, shipment: bytes) -> None:
        super().__init__(shipment)
        self.held: CubeRun | None = None
        self.counts = Counter[str]()  # of the cubes that it held before

    def __reduce__(self) -> tuple[object, ...]:
        return CubeOptimiser, (self.shipment,)

    def conquer(self, job: Job, is_cancelled: Callable[[], bool] = lambda: False) -> Report | None:
        if not job.is_whole:
            return super().conquer(job, is_cancelled)
        with self.lock:
            return self.optimise(self.hold(job), job, is_cancelled)

    def hold(self, job: Job) -> CubeRun:
        if self.held is not None and self.held.cube != job.cube:
            self.counts.update(self.held.run.statistics())
            self.held = None
        if self.held is None:
            self.held = CubeRun(job.cube, self.problem, job.best, self.options)
        return self.held

    def optimise(self, held: CubeRun, job: Job, is_cancelled: Callable[[], bool]) -> Report | None:
        """Until the cube is settled or split, or the budget is spent. The bound is from before any split."""
        start, first_work, answer, split = time.perf_counter(), held.run.work, held.run.incumbent.answer(), None
        while not held.run.incumbent.is_settled and split is None:
            if is_cancelled():
                return None
            held.take_step(job.best)
            answer = held.run.incumbent.answer()
            haste = NEWS_HASTE if answer.is_better_than(job.best.cost) else 1
            if job.is_split_wanted and (literal := held.choose_literal()) is not None:
                split = held.narrow(literal)
            elif haste * (held.run.work - first_work) >= job.budget:
                break
        return Report(
            model=answer.model if answer.is_better_than(job.best.cost) else None,
            core=job.cube if split is None and held.run.incumbent.is_settled else None,
            split=split,
            lemmas=ship_lemmas(Lemmas()),
            counts=dict(self.counts + Counter(held.run.statistics()) + Counter(counts_of(self.engine))),
            seconds=time.perf_counter() - start,
            bound=answer.bound,
        )
