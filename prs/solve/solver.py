"""A solver for one problem, which can be stopped and resumed, and which keeps the answer and the proof in step."""

from collections.abc import Callable

from prs.options import Options
from prs.presolve.derived import Derived, underived
from prs.problem.answer import Answer
from prs.problem.problem import Problem
from prs.prooflog.writer import ProofWriter
from prs.solve.limits import Limits
from prs.solve.solving import solve
from prs.strategies.run import Run, Start


class Solver:
    """Another thread may read `answer` at any time: the proof has all its steps by then."""

    def __init__(
        self,
        problem: Problem | Derived,
        options: Options | None = None,
        proof: ProofWriter | None = None,
        start: Start | None = None,
    ) -> None:
        derived = underived(problem) if isinstance(problem, Problem) else problem
        self.proof = proof
        self.run = Run(derived, options or Options(), proof.log if proof else None, start or Start())
        self._steps = solve(self.run)
        self.publish()

    @property
    def is_settled(self) -> bool:
        return self.run.incumbent.is_settled

    def solve(self, should_stop: Callable[[], bool] = lambda: False) -> Answer:
        """`should_stop` is called every few dozen milliseconds and after each solution. A stopped run can go on."""
        while not self.is_settled and not should_stop():
            self.take_step()
        return self.answer

    def take_step(self) -> None:
        if not self.run.incumbent.is_settled:
            self.run = next(self._steps)
        self.publish()

    def publish(self) -> None:
        if self.proof is not None:
            self.proof.flush()
        self.answer: Answer = self.run.incumbent.answer()

    def close(self) -> None:
        """Give up, so that the memory is freed at once and not by the cycle collector."""
        self._steps = iter(())

    def statistics(self) -> dict[str, int]:
        return self.run.statistics()


NewSolver = Callable[[Problem, Options, Start], Solver]


def run_solver(solver: Solver, limits: Limits, on_solution: Callable[[Answer], object] = lambda answer: None) -> Answer:
    """Run to the end or to the limits, and report each better solution."""
    watched, are_reached, reported = solver.run.search, limits.watch(solver.run.search), Answer()

    def should_stop() -> bool:
        nonlocal watched, are_reached, reported
        if solver.answer.model is not None and (reported.model is None or solver.answer.cost != reported.cost):
            reported = solver.answer
            on_solution(reported)
        must_stop = are_reached()
        if solver.run.search is not watched:
            watched, are_reached = solver.run.search, limits.watch(solver.run.search)
        return must_stop

    try:
        answer = solver.solve(should_stop)
        should_stop()
        return answer
    finally:
        solver.close()
