"""The worker on the caller's thread, which starts and stops the others."""

import threading
from collections import Counter
from collections.abc import Callable

from prs.options import Options
from prs.parallel.threads.board import Board
from prs.parallel.threads.roles import options_for
from prs.parallel.threads.worker import Worker
from prs.problem.answer import Answer
from prs.problem.numbering import number_of
from prs.problem.problem import Problem
from prs.prooflog.writer import ProofWriter
from prs.propagate.lemmas import lemmas_of
from prs.propagate.reading import stored_rows
from prs.strategies.run import Legacy, Start


class Team(Worker):
    """A solver whose runs do not repeat."""

    def __init__(
        self, problem: Problem, options: Options, start: Start, size: int, proof: ProofWriter | None = None
    ) -> None:
        self.all_options = [options_for(place, options, problem.objective is not None) for place in range(size)]
        super().__init__(problem, self.all_options[0], start, Board(size, proof), 0)
        self.board.answer = self.answer = self.answer._replace(bound_id=0)  # the first bound needs no step
        self.followers: list[Worker] = []
        self.threads: list[threading.Thread] = []
        self.must_stop = False
        self.failure: BaseException | None = None

    def solve(self, should_stop: Callable[[], bool] = lambda: False) -> Answer:
        """Only the caller's thread calls `should_stop`. No thread outlives the call."""

        def lead() -> bool:
            if self.failure is not None or should_stop():
                return True
            if not self.followers and self.has_searched():
                self.recruit()
            if not self.threads:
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
        if self.failure is not None:
            raise self.failure
        self.answer = self.board.answer
        return self.answer

    def has_searched(self) -> bool:
        """An easy problem is settled in the first turn of search, and needs no other thread."""
        return self.run.incumbent.is_between_turns and any(
            strategy.name == "search" for strategy in self.run.strategies
        )

    def recruit(self) -> None:
        """The followers start from what the leader has made of the input, unless each has to prove that itself."""
        run, engine = self.run, self.run.engine
        if self.proof is not None:
            for place, options in enumerate(self.all_options[1:], 1):
                self.followers.append(Worker(run.derived.original, options, Start(run.start.hint), self.board, place))
            return
        assert len(run.search.eliminated.steps) == 0, "a follower could not restore its solutions"
        rows = Problem(len(engine.assignments), stored_rows(engine, only_given=True), run.derived.problem.objective)
        legacy = Legacy(self.board.answer, run.first_units, is_strengthened=True)
        lemmas = lemmas_of(engine, number_of(engine.numbering, rows.variable_count))
        start = Start(assumptions=run.start.assumptions, lemmas=lemmas, legacy=legacy)
        for place, options in enumerate(self.all_options[1:], 1):
            options.symmetry &= not run.derived.is_broken  # no other may contradict the leader's choices
            self.board.collect(place)  # the rows have all that
            self.followers.append(Worker(run.derived._replace(problem=rows), options, start, self.board, place))

    def start_threads(self) -> None:
        for follower in self.followers:
            thread = threading.Thread(target=self.follow, args=[follower], name=f"prs-{follower.place}", daemon=True)
            try:
                thread.start()
            except RuntimeError:  # the system allows no more threads, and those that run can do without
                return
            self.threads.append(thread)

    def follow(self, follower: Worker) -> None:
        try:
            follower.solve(lambda: self.must_stop)
        except BaseException as failure:
            self.failure = failure

    def statistics(self) -> dict[str, int]:
        """Summed over the workers."""
        counts = Counter(super().statistics())
        for follower in self.followers:
            counts.update(follower.statistics())
        return dict(counts)

    def close(self) -> None:
        super().close()
        for follower in self.followers:
            follower.close()
