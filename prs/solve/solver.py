"""The driver: load a problem, strengthen it, and let the strategies take turns until it is settled."""

from collections.abc import Callable, Iterator, Sequence

from prs.native import int32s
from prs.options import Options
from prs.problem.answer import Answer
from prs.problem.problem import Problem
from prs.prooflog.writer import ProofWriter
from prs.propagate.engine import Engine, Statistics
from prs.propagate.loading import load_rows, new_engine
from prs.propagate.parcels import Parcel, pack_stored, unpack
from prs.propagate.root import add_unit
from prs.search.questions import search_under
from prs.search.state import SATISFIED, grow_search, new_search, retreat
from prs.strategies.incumbent import Incumbent
from prs.strategies.schedule import run_strategies
from prs.strategies.strategy import Strategy
from prs.strengthen.rounds import Strengthening


def counts_of(engine: Engine) -> dict[str, int]:
    return {name: getattr(engine.statistics, name) for name in Statistics.__annotations__} | {"work": engine.work}


class Solver:
    """One run on one problem. Another thread may read `answer` at any time: the proof has all its steps by then.

    Before the first call of `solve`, set `hint` to literals that a good solution may have. Without a proof, also set
    `fixed` to literals that must hold, and `teacher` to an engine with the same rows, whose learning is taken over.
    """

    def __init__(self, problem: Problem, options: Options | None = None, proof: ProofWriter | None = None) -> None:
        self.problem = problem
        self.options = options or Options()
        self.proof = proof
        self.hint: Sequence[int] = ()
        self.fixed: Sequence[int] = ()
        self.teacher: Engine | None = None
        self.engine = new_engine(self.options, problem.variable_count, proof)
        self.search = new_search(self.engine)
        self.incumbent = Incumbent(problem, self.search)
        self.incumbent.may_lose_solutions = True
        self.strengthening = Strengthening(self.engine)
        self.first_units: Sequence[int] = ()  # those fixed before any search, which symmetries must respect
        self.strategies: list[Strategy] = []
        self.answer = self.incumbent.answer()
        self._steps: Iterator[None] | None = None
        self._earlier_counts: dict[str, int] = {}

    @property
    def is_settled(self) -> bool:
        return self.incumbent.is_settled

    def solve(self, should_stop: Callable[[], bool] = lambda: False) -> Answer:
        """`should_stop` is called every few dozen milliseconds and after each solution. A stopped run can go on."""
        self._steps = self._steps or self._run()
        while not self.is_settled and not should_stop():
            next(self._steps)
            self.publish()
        return self.answer

    def publish(self) -> None:
        if self.proof is not None:
            self.proof.flush(self.engine.proof)
        self.answer = self.incumbent.answer()

    def close(self) -> None:
        """Give up a run, so that its memory is freed at once and not by the cycle collector."""
        self._steps = iter(())

    def statistics(self) -> dict[str, int]:
        counts = counts_of(self.engine) | {f"{each.name}_work": each.spent for each in self.strategies}
        return counts | {name: counts.get(name, 0) + count for name, count in self._earlier_counts.items()}

    def continue_with(self, incumbent: Incumbent, strategies: Sequence[Strategy]) -> None:
        """Change to another engine, which carries on the proof."""
        self._earlier_counts = self.statistics()
        self.incumbent, self.search, self.engine = incumbent, incumbent.search, incumbent.engine
        self.strategies = list(strategies)

    def load(self) -> Iterator[None]:
        yield from load_rows(self.engine, self.problem)
        for literal in self.fixed:
            add_unit(self.engine, literal)
        grow_search(self.search)
        yield
        if self.options.strengthen and not self.hint:
            self.strengthening.fix_dominated(self.problem)
        self.first_units = int32s(self.engine.trail)
        if self.teacher is not None:
            learned = Parcel(variable_count=self.problem.variable_count)
            pack_stored(learned, self.teacher, False)
            unpack(learned, self.engine)

    def _run(self) -> Iterator[None]:
        yield from self.load()
        if self.hint:
            yield from self._follow_hint()
        if self.options.preset:
            from prs.solve.presets.running import run_preset

            yield from run_preset(self.incumbent)
            return
        steps = run_strategies(self.incumbent, self.strengthening, self.strategies)
        if self.options.symmetry:
            turn = self.options.first_turn + 2 * len(self.problem.rows.packed.literals)
            while self.engine.work < self.options.symmetry_delay * turn:
                yield next(steps)
            from prs.strategies.symmetry.restart import break_symmetries  # easy problems are settled before this import

            yield from break_symmetries(self, steps)
        yield from steps

    def _follow_hint(self) -> Iterator[None]:
        if search_under(self.search, int32s(self.hint), self.options.first_turn) == SATISFIED:
            self.incumbent.record_solution()
        retreat(self.search, 0)
        self.search.assumptions.clear()
        yield
