"""A follower on a cluster, which is kept from job to job. A job is the work between two trades."""

import pickle
import threading
from collections.abc import Callable
from typing import NamedTuple

from prs.native.pickling import dumps
from prs.parallel.follower import Follower

NEWS_HASTE = 8  # a job that has found a better solution needs only this part of its budget


class Job(NamedTuple):
    place: int
    serial: int  # of this place's jobs
    stage: int
    orders: bytes | None  # in answer to the last report, if that was between turns
    budget: int  # of work


class Seat:
    def __init__(self) -> None:
        self.follower: Follower | None = None
        self.next_serial = 0
        self.lock = threading.Lock()  # a cancelled job may still be on its way out when the next begins

    def __reduce__(self) -> tuple[object, ...]:
        """If Dask moves it or spills it to disk, it starts afresh."""
        return Seat, ()

    def do(self, job: Job, stage: bytes, is_cancelled: Callable[[], bool]) -> bytes | None:
        """Returns the report. There is none if it is cancelled, or has not done exactly the jobs before this one."""
        with self.lock:
            if job.serial not in (0, self.next_serial):
                return None
            self.next_serial = job.serial + 1
            if self.follower is None or job.serial == 0 or self.follower.stage.number != job.stage:
                self.follower = None  # so that two are never loaded at once
                self.follower = Follower(pickle.loads(stage), job.place)
            elif job.orders is not None:
                self.follower.worker.obey(pickle.loads(job.orders))
            return work(self.follower, job.budget, is_cancelled)


def work(follower: Follower, budget: int, is_cancelled: Callable[[], bool]) -> bytes | None:
    """Up to the end of a turn: the first, if it has yet to get its role or has run out of cubes."""
    worker, incumbent = follower.worker, follower.run.incumbent
    start, cost, had_work = follower.run.work, incumbent.cost, worker.has_part()
    while not is_cancelled():
        is_between_turns = follower.work()
        haste = 1 if incumbent.cost == cost else NEWS_HASTE
        is_over = haste * (follower.run.work - start) >= budget or worker.orders.size == 1
        if incumbent.is_settled or (is_between_turns and (is_over or (had_work and not worker.has_part()))):
            return dumps(worker.report(is_between_turns))
        if is_between_turns:
            worker.take_role()
    return None
