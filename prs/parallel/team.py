"""A team on threads. Kernels run without the GIL, and only the trades take a lock."""

import threading
from collections.abc import Callable

from prs.options import Options
from prs.parallel.follower import Follower
from prs.parallel.leader import Leader
from prs.parallel.messages import Stage
from prs.problem.answer import Answer
from prs.problem.problem import Problem
from prs.prooflog.drafts import Drafts
from prs.prooflog.writer import ProofWriter
from prs.strategies.lp.side_thread import end_side_threads
from prs.strategies.role import OPENING, Role
from prs.strategies.run import Legacy, Start
from prs.strategies.schedule import is_large


class Team(Leader):
    def __init__(
        self, problem: Problem, options: Options, start: Start, size: int, proof: ProofWriter | None = None
    ) -> None:
        super().__init__(problem, options, start, Drafts(proof, size) if proof else None)
        self.followers: dict[int, Follower | None] = {self.board.join(): None for _ in range(size - 1)}
        self.threads: list[threading.Thread] = []
        self.must_stop = False
        self.failure: BaseException | None = None
        self.original = Stage(1, self.run.derived, Start(start.hint), options)
        if proof is None and problem.objective is not None and is_large(self.run.incumbent):
            self.begin_with_solutions(start)

    def begin_with_solutions(self, start: Start) -> None:
        """While the leader simplifies a large problem, the followers look for solutions of it as it is."""
        options = self.run.options.changed(strengthen=False, symmetry=False, cores=False, lp=False)
        start = start._replace(hint=(), legacy=Legacy(Answer(), ()), may_presolve=False)
        self.board.post_stage(self.original._replace(start=start, options=options))
        self.run.incumbent.role = Role({OPENING: 0.0})

    def solve(self, should_stop: Callable[[], bool] = lambda: False) -> Answer:
        """Only the caller's thread calls `should_stop`. No thread outlives the call."""

        def lead() -> bool:
            if self.failure is not None or should_stop():
                return True
            if self.proof is not None and self.board.stage is None and self.is_hard():
                self.board.post_stage(self.original)  # each must prove for itself what it makes of that
            if self.board.stage is not None and not self.threads:  # an easy problem needs no other thread
                self.start_threads()
            return False

        self.must_stop = False
        try:
            super().solve(lead)
        finally:
            self.must_stop = True
            while self.threads:
                self.threads[-1].join()
                self.threads.pop()
            end_side_threads()
        if self.failure is not None:
            raise self.failure
        self.answer = self.board.answer
        return self.answer

    def is_hard(self) -> bool:
        return self.run.incumbent.has_all_strategies or is_large(self.run.incumbent)

    def start_threads(self) -> None:
        for place in self.followers:
            thread = threading.Thread(target=self.follow, args=[place], name=f"prs-{place}", daemon=True)
            try:
                thread.start()
            except RuntimeError:  # the system allows no more threads, and those that run can do without
                return
            self.threads.append(thread)

    def follow(self, place: int) -> None:
        try:
            while not self.must_stop and not self.is_settled:
                self.step_follower(place)
        except BaseException as failure:
            self.failure = failure

    def step_follower(self, place: int) -> None:
        board, stage, follower = self.board, self.board.stage, self.followers[place]
        assert stage is not None
        if follower is None or follower.stage is not stage:
            if follower is not None:
                follower.close()
            proof = board.drafts.writers[place] if board.drafts else None
            follower = self.followers[place] = Follower(stage, place, proof)
        is_between_turns = follower.work()
        orders = board.trade(place, follower.worker.report(is_between_turns))
        if is_between_turns and board.stage is stage:
            follower.worker.obey(orders)

    def close(self) -> None:
        super().close()
        for follower in filter(None, self.followers.values()):
            follower.close()
