"""A solver that has a cluster at its side.

Its own search goes on meanwhile, on the whole problem and with symmetries, which the workers leave alone. The two trade
solutions and nothing else, so either can settle the problem. Plain search is the quicker way to close cubes wherever it
closes them. So workers turn to the whole solver only if they are stuck, while the LP's tree leads here.
"""

import importlib.util
import time
from collections import Counter
from collections.abc import Callable

from prs.options import Options
from prs.parallel.cluster.cube_run import leading_tree
from prs.parallel.cluster.dispatcher import Dispatcher, FalseModelError
from prs.parallel.cluster.link import LOCAL, Link
from prs.problem.answer import Answer, Status
from prs.problem.errors import InputError
from prs.problem.problem import Problem
from prs.solve.solver import Solver

HEAD_START = 10  # turns of its own search, before local workers are worth starting
# While the cubes of a decision problem are being refuted, its own search does one part of work to this many of the
# workers', since they may need its core.
WORKERS_PARTS = 16
NAP_SECONDS, LONGEST_REST_SECONDS = 0.02, 1.0


def require_dask() -> None:
    if importlib.util.find_spec("distributed") is None:
        raise InputError("prs", None, "a cluster needs Dask: run `pip install '.[cluster]'` in PRS's checkout")


class ClusterSolver:
    """To its caller it is like a `Solver` without a proof. A cluster that cannot be used raises InputError.

    `worker_count` is for the address `local`. A measurement of the workers alone turns `searches_too` off.
    """

    def __init__(
        self,
        problem: Problem,
        options: Options,
        address: str,
        worker_count: int | None = None,
        warn: Callable[[str], object] = lambda warning: None,
        searches_too: bool = True,
    ) -> None:
        require_dask()
        self.options = options
        self.address = address
        self.worker_count = worker_count
        self.warn = warn
        self.searches_too = searches_too
        self.own = Solver(problem, options)
        self.dispatcher = Dispatcher(problem, options)
        self.link: Link | None = None
        self.is_alone = False  # once the scheduler has been lost
        self.rest_until = (0, 0.0)  # the workers' work, and the time

    @property
    def answer(self) -> Answer:
        is_done, bound, own = self.dispatcher.is_done, self.dispatcher.bound, self.own.answer
        best = self.dispatcher.best  # read last, because the others rest on it
        bound = own.bound if own.bound is None or bound is None else max(own.bound, bound)
        if own.status in (Status.OPTIMAL, Status.UNSATISFIABLE):
            return own
        if best.model is None:
            return Answer(Status.UNSATISFIABLE) if is_done else Answer(bound=bound)
        if best.cost is not None and (is_done or (bound is not None and best.cost <= bound)):
            return Answer(Status.OPTIMAL, best.model, best.cost, best.cost)
        return Answer(Status.SATISFIABLE, best.model, best.cost, bound)

    @property
    def is_settled(self) -> bool:
        answer = self.answer
        return answer.status is not Status.UNKNOWN and answer.cost == answer.bound

    def solve(self, should_stop: Callable[[], bool] = lambda: False) -> Answer:
        """No task and no local worker outlives the call. A stopped run can go on, with the cubes that are left."""
        link = self.link = Link(self.address, self.dispatcher, self.options, self.warn)
        try:
            while self.needs_head_start() and not self.is_settled and not should_stop():
                self.take_step()
            if not (self.is_settled and link.is_checked) and not should_stop():
                link.open(self.worker_count)
            # Even an easy problem waits for the check, so that a wrong address is not found out only by a hard one.
            while not (self.is_settled and link.is_checked) and not should_stop():
                self.heed(link)
                if self.is_settled or self.is_resting():
                    time.sleep(NAP_SECONDS)
                else:
                    self.take_step()
            if link.thread.is_alive() and not link.is_checked:
                self.warn(f"{self.address}: stopped before the cluster had answered")
        finally:
            link.close()
        return self.answer

    def needs_head_start(self) -> bool:
        is_early = self.own.run.work < HEAD_START * self.dispatcher.turn
        return self.searches_too and self.address == LOCAL and is_early

    def heed(self, link: Link) -> None:
        failure = link.failure
        if failure is None or self.is_alone:
            return
        if isinstance(failure, FalseModelError):
            raise InputError(self.address, None, str(failure))
        if not isinstance(failure, OSError):
            raise failure
        if not self.searches_too or not link.is_checked:
            raise InputError(self.address, None, "the scheduler was lost") from failure
        self.is_alone = True
        self.warn(f"{self.address}: the scheduler was lost; going on with one thread of this machine")

    def is_resting(self) -> bool:
        dispatcher, (work, moment) = self.dispatcher, self.rest_until
        may_rest = dispatcher.problem.objective is None and dispatcher.is_advancing and len(dispatcher.lanes) > 0
        return not self.searches_too or (may_rest and dispatcher.counts["work"] < work and time.monotonic() < moment)

    def take_step(self) -> None:
        own, dispatcher, found = self.own, self.dispatcher, self.dispatcher.found
        if own.run.incumbent.is_between_turns:
            own.run.incumbent.take_over(found)
        before = own.run.work
        own.solve(iter([False, True]).__next__)
        own.publish()  # also if the solution that it took over has settled it
        dispatcher.offered = own.answer
        if not dispatcher.is_advancing and leading_tree(own.run) is not None:
            dispatcher.is_whole = True
        owed = WORKERS_PARTS * (own.run.work - before)
        self.rest_until = (dispatcher.counts["work"] + owed, time.monotonic() + LONGEST_REST_SECONDS)

    def statistics(self) -> dict[str, int]:
        """Summed over this process and the workers."""
        counts = Counter(self.own.statistics())
        counts.update(self.dispatcher.counts)
        return dict(counts)

    def close(self) -> None:
        """Another thread may call it while `solve` runs, to end what is out on the cluster."""
        if self.link is not None:
            self.link.close()
        self.own.close()
