"""A team whose followers are on a Dask cluster. The leader searches too, so either side can settle the problem."""

import importlib.util
import time
from collections.abc import Callable

from prs.options import Options
from prs.parallel.cluster.dispatcher import Dispatcher, FalseModelError
from prs.parallel.cluster.link import LOCAL, Link
from prs.parallel.leader import Leader
from prs.problem.answer import Answer
from prs.problem.errors import InputError
from prs.problem.problem import Problem
from prs.strategies.run import Start

HEAD_START = 10  # turns of its own search, before local workers are worth starting
NAP_SECONDS = 0.02


def require_dask() -> None:
    if importlib.util.find_spec("distributed") is None:
        raise InputError("prs", None, "a cluster needs Dask: run `pip install '.[cluster]'` in PRS's checkout")


class ClusterSolver(Leader):
    """A cluster that cannot be used raises InputError. `worker_count` is for the address `local`."""

    def __init__(
        self,
        problem: Problem,
        options: Options,
        address: str,
        worker_count: int | None = None,
        warn: Callable[[str], object] = lambda warning: None,
    ) -> None:
        require_dask()
        super().__init__(problem, options, Start())
        self.address, self.worker_count, self.warn = address, worker_count, warn
        self.dispatcher = Dispatcher(self.board, problem, options.first_turn + 2 * len(problem.rows.packed.literals))
        self.link: Link | None = None
        self.is_alone = False  # once the scheduler has been lost

    def solve(self, should_stop: Callable[[], bool] = lambda: False) -> Answer:
        """No task and no local worker outlives the call. A stopped run can go on."""
        link = self.link = Link(self.address, self.dispatcher, self.warn)
        try:
            while self.needs_head_start() and not self.is_settled and not should_stop():
                self.take_step()
            if not (self.is_settled and link.is_checked) and not should_stop():
                link.open(self.worker_count)
            # Even an easy problem waits for the check, so that a wrong address is not found out only by a hard one.
            while not (self.is_settled and link.is_checked) and not should_stop():
                self.heed(link)
                if self.is_settled:
                    time.sleep(NAP_SECONDS)
                else:
                    self.take_step()
            if link.thread.is_alive() and not link.is_checked:
                self.warn(f"{self.address}: stopped before the cluster had answered")
        finally:
            link.close()
        self.answer = self.board.answer
        return self.answer

    def needs_head_start(self) -> bool:
        return self.address == LOCAL and self.run.work < HEAD_START * self.run.options.first_turn

    def heed(self, link: Link) -> None:
        failure = link.failure
        if failure is None or self.is_alone:
            return
        if isinstance(failure, FalseModelError):
            raise InputError(self.address, None, str(failure))
        if not isinstance(failure, OSError):
            raise failure
        if not link.is_checked:
            raise InputError(self.address, None, "the scheduler was lost") from failure
        self.is_alone = True
        self.warn(f"{self.address}: the scheduler was lost; going on with one thread of this machine")

    def close(self) -> None:
        """Another thread may call it while `solve` runs, to end what is out on the cluster."""
        if self.link is not None:
            self.link.close()
        super().close()
