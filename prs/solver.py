"""The driver: load a problem, strengthen it, and let the strategies take turns until it is settled."""

from collections.abc import Callable, Iterator

from prs.optimize.goal import set_first_phases
from prs.optimize.improving import ImprovingSearch
from prs.optimize.incumbent import Incumbent
from prs.optimize.inprocessing import Inprocessing
from prs.optimize.strategy import Strategy, give_turn, take_turns
from prs.options import Options
from prs.problem.answer import Answer
from prs.problem.problem import Problem
from prs.proof.writer import ProofWriter
from prs.propagate.collect import collect_garbage
from prs.propagate.engine import Statistics
from prs.propagate.loading import load_rows, new_engine
from prs.search.state import grow_search, new_search
from prs.strengthen.rounds import Strengthening


class Solver:
    """One run on one problem. Another thread may read `answer` at any time: the proof has all its steps by then."""

    def __init__(self, problem: Problem, options: Options | None = None, proof: ProofWriter | None = None) -> None:
        self.problem = problem
        self.options = options or Options()
        self.proof = proof
        self.engine = new_engine(self.options, problem.variable_count, proof)
        self.search = new_search(self.engine)
        self.incumbent = Incumbent(problem, self.search)
        self.strategies: list[Strategy] = []
        self.answer = self.incumbent.answer()
        self._steps = self._run()

    def solve(self, should_stop: Callable[[], bool] = lambda: False) -> Answer:
        """`should_stop` is called every few dozen milliseconds and after each solution. A stopped run can go on."""
        while not self.incumbent.is_settled and not should_stop():
            next(self._steps)
            if self.proof is not None:
                self.proof.flush(self.engine.proof)
            self.answer = self.incumbent.answer()
        return self.answer

    def statistics(self) -> dict[str, int]:
        counts = {name: getattr(self.engine.statistics, name) for name in Statistics.__annotations__}
        return counts | {"work": self.engine.work} | {f"{each.name}_work": each.spent for each in self.strategies}

    def _run(self) -> Iterator[None]:
        yield from load_rows(self.engine, self.problem)
        grow_search(self.search)
        yield
        if self.options.strengthen:
            strengthening = Strengthening(self.engine)
            strengthening.fix_dominated(self.problem)
            yield from strengthening.recover_counting()
            self.strategies.append(Inprocessing(self.incumbent, strengthening))
            yield from give_turn(self.strategies[0], 0)
        set_first_phases(self.search, self.incumbent.goal)
        self.strategies.append(ImprovingSearch(self.incumbent))
        yield from give_turn(self.strategies[-1], self.options.first_turn)
        collect_garbage(self.engine)
        yield
        from prs.optimize.portfolio import further_strategies  # easy problems are settled before this import

        self.strategies.extend(further_strategies(self.incumbent))
        yield from take_turns(self.strategies, self.options.first_turn)
